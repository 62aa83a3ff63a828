package farthing.protocols.journal;

import farthing.protocols.journal.JournalMessage.Accept;
import farthing.protocols.journal.JournalMessage.Acknowledged;
import farthing.protocols.journal.JournalMessage.Outbid;
import farthing.protocols.journal.JournalMessage.Prepare;
import farthing.protocols.journal.JournalMessage.Promised;
import farthing.protocols.journal.JournalMessage.SaveSnapshot;
import farthing.protocols.journal.JournalMessage.ToClient;
import farthing.protocols.journal.JournalMessage.Trimmed;
import farthing.protocols.journal.VoteStore.Change;
import farthing.protocols.journal.VoteStore.PutSlot;
import farthing.protocols.journal.VoteStore.PutSnapshot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rules by which an open voter promises, votes and trims. Each answer is returned after its write. */
final class Acceptor {
    private final VoteStore store;

    Acceptor(VoteStore store) {
        this.store = store;
    }

    ToClient prepare(Prepare request) {
        long trimmedUpTo = store.trimmedUpTo(request.stream());
        List<Vote> votes = new ArrayList<>();
        List<Change> changes = new ArrayList<>();
        for (long sequence : request.sequences()) {
            if (sequence <= trimmedUpTo) {
                return new Trimmed(request.ticket());
            }
            Slot slot = store.slot(request.stream(), sequence);
            if (slot != null && slot.promised().isAbove(request.ballot())) {
                return new Outbid(request.ticket(), slot.promised());
            }
            Vote vote = slot == null ? null : slot.vote();
            if (vote != null) {
                votes.add(vote);
            }
            if (slot == null || request.ballot().isAbove(slot.promised())) {
                changes.add(new PutSlot(request.stream(), new Slot(sequence, request.ballot(), vote)));
            }
        }
        write(changes);
        return new Promised(request.ticket(), List.copyOf(votes));
    }

    ToClient accept(Accept request) {
        long trimmedUpTo = store.trimmedUpTo(request.stream());
        List<Change> changes = new ArrayList<>();
        for (Proposal proposal : request.proposals()) {
            if (proposal.sequence() <= trimmedUpTo) {
                return new Trimmed(request.ticket());
            }
            Slot slot = store.slot(request.stream(), proposal.sequence());
            if (slot != null && !admits(slot, request.ballot())) {
                return new Outbid(request.ticket(), slot.promised());
            }
            Slot voted = new Slot(proposal.sequence(), request.ballot(), new Vote(request.ballot(), proposal));
            if (!voted.equals(slot)) {
                changes.add(new PutSlot(request.stream(), voted));
            }
        }
        write(changes);
        return new Acknowledged(request.ticket());
    }

    ToClient saveSnapshot(SaveSnapshot request) {
        if (request.snapshot().sequence() > store.trimmedUpTo(request.stream())) {
            write(List.of(new PutSnapshot(request.stream(), request.snapshot())));
        }
        return new Acknowledged(request.ticket());
    }

    /** Keeps the later snapshot and the higher vote of each slot, so pages may come from anyone, in any order. */
    void inherit(List<StreamPage> pages) {
        List<Change> changes = new ArrayList<>();
        for (StreamPage page : pages) {
            long trimmedUpTo = store.trimmedUpTo(page.stream());
            if (page.snapshot().sequence() > trimmedUpTo) {
                changes.add(new PutSnapshot(page.stream(), page.snapshot()));
            }
            for (Vote vote : page.votes()) {
                if (vote.sequence() > trimmedUpTo) {
                    Slot held = store.slot(page.stream(), vote.sequence());
                    Slot merged = merge(held, vote);
                    if (!merged.equals(held)) {
                        changes.add(new PutSlot(page.stream(), merged));
                    }
                }
            }
        }
        write(changes);
    }

    private static Slot merge(@Nullable Slot held, Vote vote) {
        if (held == null) {
            return new Slot(vote.sequence(), vote.ballot(), vote);
        }
        Ballot promised = vote.ballot().isAbove(held.promised()) ? vote.ballot() : held.promised();
        return new Slot(vote.sequence(), promised, held.vote() == null ? vote : Vote.higher(held.vote(), vote));
    }

    private static boolean admits(Slot slot, Ballot ballot) {
        // The owned round asked nobody what was chosen, so it must not override even a lower, inherited vote.
        return ballot.round() == Ballot.OWNED_ROUND
                ? ballot.equals(slot.promised())
                : !slot.promised().isAbove(ballot);
    }

    private void write(List<Change> changes) {
        if (!changes.isEmpty()) {
            store.write(changes);
        }
    }
}
