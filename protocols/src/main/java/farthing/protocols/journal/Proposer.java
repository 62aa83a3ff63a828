package farthing.protocols.journal;

import farthing.protocols.journal.JournalMessage.Accept;
import farthing.protocols.journal.JournalMessage.ClientRequest;
import farthing.protocols.journal.JournalMessage.Outbid;
import farthing.protocols.journal.JournalMessage.Prepare;
import farthing.protocols.journal.JournalMessage.Promised;
import farthing.protocols.journal.JournalMessage.ToClient;
import farthing.protocols.journal.JournalMessage.Trimmed;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Runs Paxos for some slots of a stream within one generation. The slots share messages and nothing else. */
final class Proposer {
    /** How long the other voters may take to make up for one that refused. */
    private static final long PATIENCE_MILLIS = 400;

    private static final long FIRST_BACKOFF_MILLIS = 50;
    private static final long LONGEST_BACKOFF_MILLIS = 1_600;

    /** The operation's side of the work. */
    interface Sponsor {
        /** What to propose for a slot that a majority found empty; null leaves it undecided. */
        @Nullable
        Proposal fill();

        void chosen(List<Proposal> proposals, long nowMillis);

        void trimmed(long nowMillis);
    }

    private final Operation<?> operation;
    private final ClientState client;
    private final String stream;
    private final List<Long> sequences;
    private final Sponsor sponsor;
    private long backoffMillis = FIRST_BACKOFF_MILLIS;
    private int grants;
    private int refusals;

    Proposer(Operation<?> operation, String stream, List<Long> sequences, Sponsor sponsor) {
        this.operation = operation;
        this.client = operation.client;
        this.stream = stream;
        this.sequences = List.copyOf(sequences);
        this.sponsor = sponsor;
    }

    void prepare(long nowMillis) {
        Ballot ballot = client.newBallot();
        Map<Long, Vote> highest = new TreeMap<>();
        ask(
                ticket -> new Prepare(ticket, client.lineage(), stream, ballot, sequences),
                reply -> ((Promised) reply).votes().forEach(vote -> highest.merge(vote.sequence(), vote, Vote::higher)),
                promisedMillis -> propose(ballot, highest.values(), promisedMillis),
                nowMillis);
    }

    void accept(Ballot ballot, List<Proposal> proposals, long nowMillis) {
        ask(
                ticket -> new Accept(ticket, client.lineage(), stream, ballot, proposals),
                reply -> {},
                acceptedMillis -> sponsor.chosen(proposals, acceptedMillis),
                nowMillis);
    }

    private void propose(Ballot ballot, Collection<Vote> votes, long nowMillis) {
        if (!votes.isEmpty()) {
            accept(ballot, List.copyOf(votes.stream().map(Vote::proposal).toList()), nowMillis);
            return;
        }
        Proposal own = sponsor.fill();
        if (own == null) {
            sponsor.chosen(List.of(), nowMillis);
        } else {
            accept(ballot, List.of(own), nowMillis);
        }
    }

    private void ask(
            Function<Ticket, ClientRequest> request,
            Consumer<ToClient> onGrant,
            LongConsumer onMajority,
            long nowMillis) {
        grants = 0;
        refusals = 0;
        Operation.ReplyHandler handler = (reply, replyMillis) -> {
            if (reply instanceof Trimmed) {
                sponsor.trimmed(replyMillis);
            } else if (reply instanceof Outbid outbid) {
                refused(outbid.promised(), replyMillis);
            } else {
                onGrant.accept(reply);
                if (++grants == client.voters().majority()) {
                    onMajority.accept(replyMillis);
                }
            }
        };
        operation.askVoters(request, handler, nowMillis);
    }

    private void refused(Ballot rival, long nowMillis) {
        client.outbidBy(rival);
        if (client.voters().nodes().size() - ++refusals < client.voters().majority()) {
            backOff(nowMillis);
        } else {
            operation.setAlarm(nowMillis + PATIENCE_MILLIS, this::backOff);
        }
    }

    private void backOff(long nowMillis) {
        operation.abandonRequest();
        operation.setAlarm(nowMillis + client.random.nextLong(backoffMillis), this::prepare);
        backoffMillis = Math.min(backoffMillis * 3, LONGEST_BACKOFF_MILLIS);
    }
}
