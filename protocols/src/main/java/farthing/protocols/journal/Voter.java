package farthing.protocols.journal;

import farthing.protocols.data.StorageException;
import farthing.protocols.journal.JournalMessage.Accept;
import farthing.protocols.journal.JournalMessage.Acknowledged;
import farthing.protocols.journal.JournalMessage.AnnounceVoters;
import farthing.protocols.journal.JournalMessage.ClientRequest;
import farthing.protocols.journal.JournalMessage.CopyVotes;
import farthing.protocols.journal.JournalMessage.NewerVoters;
import farthing.protocols.journal.JournalMessage.Prepare;
import farthing.protocols.journal.JournalMessage.ReadVotes;
import farthing.protocols.journal.JournalMessage.SaveSnapshot;
import farthing.protocols.journal.JournalMessage.StoreLineage;
import farthing.protocols.journal.JournalMessage.ToClient;
import farthing.protocols.journal.JournalMessage.ToVoter;
import farthing.protocols.journal.JournalMessage.VoterOpened;
import farthing.protocols.journal.JournalMessage.VotesCopied;
import farthing.protocols.journal.JournalMessage.VotesRead;
import farthing.protocols.journal.VoteStore.PutStanding;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One node's part in keeping the journal. It runs on every node, since any may become a voter or redirect a client.
 * It sends nothing that depends on a write until that write has returned. Not thread-safe.
 */
public final class Voter {
    /** A page of votes holds this much, plus at most one record. */
    public static final int PAGE_BYTES = 1 << 20;

    /** What the caller does for a voter. No method may call back into it. */
    public interface Effects {
        /** Sends a message, possibly to this very node. */
        void send(NodeId to, JournalMessage message);

        /** The node has stored a newer set of voters. */
        void votersChanged(Voters voters);

        /** The store failed, and the step was dropped without an answer. */
        void storageFailed(StorageException failure);
    }

    private final NodeId self;
    private final VoteStore store;
    private final Effects effects;
    private final Acceptor acceptor;
    private final int pageBytes;
    private @Nullable Standing standing;
    private @Nullable Inheritance inheritance;
    private @Nullable Handover handover;

    /** Whether copying and handing over have yet to be started for the present standing. */
    private boolean dutiesPending;

    /**
     * Takes up where the store left off. Ask {@link #needsTicks} at once, since a copy may have to go on.
     *
     * @throws StorageException if the store cannot be read
     */
    public Voter(NodeId self, VoteStore store, Effects effects) {
        this(self, store, effects, PAGE_BYTES);
    }

    Voter(NodeId self, VoteStore store, Effects effects, int pageBytes) {
        this.self = self;
        this.store = store;
        this.effects = effects;
        this.acceptor = new Acceptor(store);
        this.pageBytes = pageBytes;
        this.standing = store.standing();
        this.dutiesPending = standing != null;
    }

    /** The newest voters that this node has stored. */
    public Optional<Voters> voters() {
        return Optional.ofNullable(standing).map(known -> known.lineage().voters());
    }

    /** Whether this node votes in the newest generation that it knows. */
    public boolean isOpen() {
        return standing != null && standing.open();
    }

    /**
     * Opens generation 1 if this node is in it. Does nothing when repeated, or once a later generation is known.
     *
     * @throws StorageException if that could not be stored
     */
    public void found(Voters first) {
        if (first.generation() != 1) {
            throw new IllegalArgumentException("a journal is founded with generation 1, not " + first);
        }
        Voters known = voters().orElse(first);
        if (known.generation() == 1) {
            if (!known.equals(first)) {
                throw new IllegalStateException("the journal was founded with " + known + ", not " + first);
            }
            change(new Standing(Lineage.of(first), first.contains(self)));
        }
    }

    /** Takes note of voters that some client or voter has reported. An older set does no harm. */
    public void learn(Voters voters, long nowMillis) {
        step(() -> hear(Lineage.of(voters)), nowMillis);
    }

    public void receive(NodeId from, ToVoter message, long nowMillis) {
        step(() -> handle(from, message, nowMillis), nowMillis);
    }

    public boolean needsTicks() {
        return dutiesPending || inheritance != null || (handover != null && !handover.isComplete());
    }

    public void tick(long nowMillis) {
        step(() -> resend(nowMillis), nowMillis);
    }

    private void step(Runnable action, long nowMillis) {
        try {
            action.run();
            advance(nowMillis);
        } catch (StorageException failure) {
            effects.storageFailed(failure);
        }
    }

    private void resend(long nowMillis) {
        if (inheritance != null) {
            inheritance.tick(nowMillis);
        }
        if (handover != null) {
            handover.tick(nowMillis);
        }
    }

    private void handle(NodeId from, ToVoter message, long nowMillis) {
        Lineage theirs = message.lineage();
        Standing mine = hear(theirs);
        boolean current = theirs.voters().equals(mine.lineage().voters());
        if (message instanceof ClientRequest request) {
            if (!current) {
                effects.send(from, new NewerVoters(request.ticket(), mine.lineage()));
            } else if (mine.open() || request instanceof StoreLineage) {
                effects.send(from, answer(request));
            }
            return;
        }
        if (!theirs.merge(mine.lineage()).equals(theirs)) {
            effects.send(from, new AnnounceVoters(mine.lineage()));
        }
        if (current) {
            assist(from, message, mine, nowMillis);
        }
    }

    private ToClient answer(ClientRequest request) {
        if (request instanceof Prepare prepare) {
            return acceptor.prepare(prepare);
        } else if (request instanceof Accept accept) {
            return acceptor.accept(accept);
        } else if (request instanceof SaveSnapshot save) {
            return acceptor.saveSnapshot(save);
        } else if (request instanceof ReadVotes read) {
            return new VotesRead(
                    read.ticket(), new PageReader(store, pageBytes).readStream(read.stream(), read.after()));
        }
        return new Acknowledged(request.ticket());
    }

    /** Handles a message from another voter that knows the same generation. */
    private void assist(NodeId from, ToVoter message, Standing mine, long nowMillis) {
        if (message instanceof AnnounceVoters && mine.open()) {
            effects.send(from, new VoterOpened(mine.lineage()));
        } else if (message instanceof VoterOpened && handover != null) {
            handover.opened(from);
        } else if (message instanceof CopyVotes copy && (mine.open() || !copy.onlyIfOpen())) {
            effects.send(from, new PageReader(store, pageBytes).readAll(mine, copy.cursor()));
        } else if (message instanceof VotesCopied page && inheritance != null && inheritance.awaits(from, page)) {
            acceptor.inherit(page.streams());
            inheritance.stored(from, page, nowMillis);
        }
    }

    private Standing hear(Lineage heard) {
        if (standing == null) {
            return change(new Standing(heard, false));
        }
        Lineage merged = standing.lineage().merge(heard);
        boolean sameGeneration = merged.generation() == standing.lineage().generation();
        return change(new Standing(merged, standing.open() && sameGeneration));
    }

    private Standing change(Standing next) {
        if (!next.equals(standing)) {
            Optional<Voters> before = voters();
            store.write(List.of(new PutStanding(next)));
            standing = next;
            inheritance = null;
            handover = null;
            dutiesPending = true;
            if (!before.equals(voters())) {
                effects.votersChanged(next.lineage().voters());
            }
        }
        return next;
    }

    private void advance(long nowMillis) {
        if (standing == null) {
            return;
        }
        Lineage lineage = standing.lineage();
        if (dutiesPending) {
            dutiesPending = false;
            if (!standing.open() && lineage.voters().contains(self)) {
                inheritance = new Inheritance(self, lineage, effects, nowMillis);
            }
            if (lineage.predecessors().contains(self)) {
                handover = new Handover(lineage, effects, nowMillis);
            }
        }
        if (inheritance != null && inheritance.isComplete()) {
            Standing opened = new Standing(lineage, true);
            store.write(List.of(new PutStanding(opened)));
            standing = opened;
            inheritance = null;
        }
    }
}
