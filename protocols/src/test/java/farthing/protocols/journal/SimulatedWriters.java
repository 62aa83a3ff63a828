package farthing.protocols.journal;

import static farthing.protocols.journal.VoteAudit.check;

import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalCluster.Node;
import farthing.protocols.journal.JournalResult.Contents;
import farthing.protocols.journal.JournalResult.OfRead;
import farthing.protocols.journal.JournalResult.Taken;
import farthing.protocols.journal.JournalResult.Written;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Writers that behave like persistent actors: replay, append while that succeeds, and replay again. A state is the
 * string of its one-letter entries, so a snapshot shows all that it replaced and equal entries are common.
 */
final class SimulatedWriters {
    private final JournalCluster cluster;
    private final RandomGenerator random;
    private final Consumer<JournalResult> tally;
    private final Set<String> writtenSlots = new HashSet<>();

    /** For each stream, the longest state that any writer has been told of. */
    private final Map<String, String> known = new HashMap<>();

    private boolean stopped;

    SimulatedWriters(JournalCluster cluster, RandomGenerator random, Consumer<JournalResult> tally) {
        this.cluster = cluster;
        this.random = random;
        this.tally = tally;
    }

    void start(Node node, String stream) {
        replay(node, stream);
    }

    void stop() {
        stopped = true;
    }

    /** Reads a stream and appends to it, which must succeed now that nothing interferes. */
    void checkProgress(Node node, String stream) {
        // The first append may lose to a stray vote that the read did not meet, and so finish it.
        for (int attempt = 0; attempt < 2; attempt++) {
            String before = known.getOrDefault(stream, "");
            OfRead read = node.read(stream);
            check(read instanceof Contents, "reads succeed after the faults", read);
            String state = replayed(stream, before, (Contents) read);
            if (node.append(stream, state.length() + 1L, "z") instanceof Written) {
                return;
            }
        }
        check(false, "appends succeed after the faults", stream);
    }

    private void replay(Node node, String stream) {
        String before = known.getOrDefault(stream, "");
        node.client.read(stream, cluster.now, result -> {
            tally.accept(result);
            if (result instanceof Contents contents) {
                String state = replayed(stream, before, contents);
                proceed(node, stream, state);
            } else {
                later(node, () -> replay(node, stream));
            }
        });
    }

    private void proceed(Node node, String stream, String state) {
        if (!stopped && !state.isEmpty() && random.nextInt(8) == 0) {
            node.client.saveSnapshot(stream, state.length(), Bytes.utf8(state), cluster.now, tally::accept);
        }
        later(node, random.nextInt(6) == 0 ? () -> replay(node, stream) : () -> append(node, stream, state));
    }

    private void append(Node node, String stream, String state) {
        String letter = String.valueOf((char) ('a' + random.nextInt(4)));
        long sequence = state.length() + 1L;
        node.client.append(stream, sequence, Bytes.utf8(letter), cluster.now, result -> {
            tally.accept(result);
            if (result instanceof Written) {
                check(writtenSlots.add(stream + sequence), "one append wins a slot", stream + sequence);
                check(isChosenFrom(node, stream, sequence), "a written value is chosen", stream + sequence);
                observe(stream, state + letter);
                proceed(node, stream, state + letter);
            } else {
                check(
                        !(result instanceof Taken) || cluster.audit.chosen(stream, sequence) != null,
                        "a taken slot is decided",
                        stream + sequence);
                later(node, random.nextInt(4) == 0 ? () -> append(node, stream, state) : () -> replay(node, stream));
            }
        });
    }

    private boolean isChosenFrom(Node node, String stream, long sequence) {
        Proposal chosen = cluster.audit.chosen(stream, sequence);
        return chosen != null && chosen.writer().node().equals(node.id);
    }

    private String replayed(String stream, String before, Contents contents) {
        StringBuilder state = new StringBuilder(
                contents.snapshot() == null ? "" : contents.snapshot().bytes().asUtf8());
        for (JournalEntry entry : contents.entries()) {
            Proposal chosen = cluster.audit.chosen(stream, entry.sequence());
            check(chosen != null && chosen.bytes().equals(entry.bytes()), "a read returns chosen values", entry);
            check(entry.sequence() == state.length() + 1L, "a read skips no slot", contents);
            state.append(entry.bytes().asUtf8());
        }
        check(contents.highest() == state.length(), "a read reports its last slot", contents);
        check(state.toString().startsWith(before), "a read sees all that was written or read before", contents);
        observe(stream, state.toString());
        return state.toString();
    }

    private void observe(String stream, String state) {
        String longest = known.getOrDefault(stream, "");
        check(longest.startsWith(state) || state.startsWith(longest), "all writers see one history", state);
        known.put(stream, state.length() > longest.length() ? state : longest);
    }

    /** A writer dies with the client that it started on. */
    private void later(Node node, Runnable action) {
        JournalClient client = node.client;
        cluster.after(random.nextLong(600), () -> {
            if (!stopped && node.client == client) {
                action.run();
            }
        });
    }
}
