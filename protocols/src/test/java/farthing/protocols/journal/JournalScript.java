package farthing.protocols.journal;

import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalCluster.Envelope;
import farthing.protocols.journal.JournalCluster.Node;
import farthing.protocols.journal.JournalMessage.Accept;
import farthing.protocols.journal.JournalResult.OfAppend;
import farthing.protocols.journal.JournalResult.Taken;
import farthing.protocols.journal.JournalResult.Written;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** The stage for scripted tests: nine nodes, of which 1, 2 and 3 vote, on a network that the test steers. */
abstract class JournalScript {
    static final String STREAM = "manager";
    static final long ROUND_MILLIS = 2 * JournalCluster.LATENCY_MILLIS;
    static final Written WRITTEN = new Written();
    static final Taken TAKEN = new Taken();

    final JournalCluster cluster = new JournalCluster(9, 3, Voter.PAGE_BYTES, new SplittableRandom(1));
    final List<Envelope> sent = new ArrayList<>();

    /** The messages that a rule has kept back. They are lost unless the test delivers them. */
    final List<Envelope> withheld = new ArrayList<>();

    private Predicate<Envelope> rule = envelope -> false;

    JournalScript() {
        cluster.network = envelope -> {
            sent.add(envelope);
            if (rule.test(envelope)) {
                withheld.add(envelope);
            } else {
                cluster.deliver(envelope, JournalCluster.LATENCY_MILLIS);
            }
        };
    }

    Node node(long number) {
        return cluster.node(number);
    }

    void withhold(Predicate<Envelope> newRule) {
        rule = newRule;
    }

    void heal() {
        withhold(envelope -> false);
    }

    static Predicate<Envelope> to(long... numbers) {
        return envelope -> JournalCluster.ids(numbers).contains(envelope.to());
    }

    static Predicate<Envelope> from(long... numbers) {
        return envelope -> JournalCluster.ids(numbers).contains(envelope.from());
    }

    static Predicate<Envelope> ofType(Class<? extends JournalMessage> type) {
        return envelope -> type.isInstance(envelope.message());
    }

    static Voters voters(long generation, long... numbers) {
        return new Voters(generation, JournalCluster.ids(numbers));
    }

    /** Starts an append, whose result will appear in the list. */
    List<OfAppend> startAppend(long writer, long sequence, String text) {
        List<OfAppend> results = new ArrayList<>();
        node(writer).client.append(STREAM, sequence, Bytes.utf8(text), cluster.now, results::add);
        return results;
    }

    /** Has a writer die after its value reached just one voter. */
    void halfWrite(long writer, long sequence, String text, long voter) {
        withhold(ofType(Accept.class).and(to(voter).negate()));
        startAppend(writer, sequence, text);
        cluster.run(3 * ROUND_MILLIS);
        node(writer).restart();
        heal();
    }

    long rounds(Runnable operation) {
        long start = cluster.now;
        operation.run();
        return (cluster.now - start) / ROUND_MILLIS;
    }
}
