package farthing.protocols.journal;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.StorageException;
import farthing.protocols.journal.JournalMessage.ToClient;
import farthing.protocols.journal.JournalMessage.ToVoter;
import farthing.protocols.journal.JournalResult.Contents;
import farthing.protocols.journal.JournalResult.OfAppend;
import farthing.protocols.journal.JournalResult.OfConfirm;
import farthing.protocols.journal.JournalResult.OfRead;
import farthing.protocols.journal.JournalResult.OfReplace;
import farthing.protocols.journal.JournalResult.OfSnapshot;
import farthing.protocols.node.NodeId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;

/** Nodes with a voter and a client each, on a fake network and clock. */
final class JournalCluster {
    static final long LATENCY_MILLIS = 10;
    private static final long TICK_MILLIS = 50;

    record Envelope(NodeId from, NodeId to, JournalMessage message) {}

    private record Event(long atMillis, long order, Runnable action) implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            return atMillis == other.atMillis
                    ? Long.compare(order, other.order)
                    : Long.compare(atMillis, other.atMillis);
        }
    }

    final VoteAudit audit = new VoteAudit();
    final Map<NodeId, Node> nodes = new LinkedHashMap<>();
    long now;
    int storageFailures;

    /** The newest voters that any node has reported. */
    Voters published;

    /** Decides a message's fate by calling {@link #deliver} any number of times. */
    Consumer<Envelope> network = envelope -> deliver(envelope, LATENCY_MILLIS);

    private final PriorityQueue<Event> events = new PriorityQueue<>();
    private final RandomGenerator random;
    private final Voters founders;
    private final int pageBytes;
    private long eventCount;
    private long nodeCount;

    JournalCluster(int nodeCount, int voterCount, int pageBytes, RandomGenerator random) {
        this.random = random;
        this.pageBytes = pageBytes;
        founders = new Voters(1, ids(LongStream.rangeClosed(1, voterCount).toArray()));
        published = founders;
        for (int i = 0; i < nodeCount; i++) {
            addNode().voter.found(founders);
        }
        tick();
    }

    static List<NodeId> ids(long... numbers) {
        return LongStream.of(numbers).mapToObj(NodeId::new).toList();
    }

    Node node(long number) {
        return nodes.get(new NodeId(number));
    }

    Node addNode() {
        Node node = new Node(new NodeId(++nodeCount));
        nodes.put(node.id, node);
        audit.watch(node.id, node.disk);
        node.restart();
        return node;
    }

    void destroy(Node node) {
        node.crash();
        nodes.remove(node.id);
    }

    void deliver(Envelope envelope, long delayMillis) {
        after(delayMillis, () -> {
            Node node = nodes.get(envelope.to());
            if (node != null && node.isUp()) {
                if (envelope.message() instanceof ToVoter message) {
                    node.voter.receive(envelope.from(), message, now);
                } else {
                    node.client.receive(envelope.from(), (ToClient) envelope.message(), now);
                }
            }
        });
    }

    void after(long delayMillis, Runnable action) {
        events.add(new Event(now + delayMillis, eventCount++, action));
    }

    void run(long millis) {
        long end = now + millis;
        while (events.element().atMillis() <= end) {
            step();
        }
        now = end;
    }

    /** Starts an operation and runs until it ends, which must be by its deadline. */
    <R> R await(Consumer<Consumer<R>> operation) {
        List<R> results = new ArrayList<>();
        long deadline = now + JournalClient.DEADLINE_MILLIS + TICK_MILLIS;
        operation.accept(results::add);
        while (results.isEmpty()) {
            step();
            VoteAudit.check(now <= deadline, "an operation ends by its deadline", now);
        }
        return results.get(0);
    }

    private void step() {
        Event event = events.remove();
        now = event.atMillis();
        event.action().run();
    }

    private void tick() {
        for (Node node : List.copyOf(nodes.values())) {
            if (node.isUp() && node.voter.needsTicks()) {
                node.voter.tick(now);
            }
            if (node.isUp() && node.client.needsTicks()) {
                node.client.tick(now);
            }
        }
        after(TICK_MILLIS, this::tick);
    }

    final class Node implements Voter.Effects, JournalClient.Effects {
        final NodeId id;
        final MemoryVoteStore disk = new MemoryVoteStore();
        Voter voter;
        JournalClient client;
        private long boot;

        Node(NodeId id) {
            this.id = id;
        }

        boolean isUp() {
            return voter != null;
        }

        void crash() {
            voter = null;
            client = null;
        }

        void restart() {
            voter = new Voter(id, disk, this, pageBytes);
            client = new JournalClient(id, ++boot, voter.voters().orElse(founders), random, this);
        }

        OfAppend append(String stream, long sequence, String text) {
            return await(done -> client.append(stream, sequence, Bytes.utf8(text), now, done));
        }

        OfRead read(String stream) {
            return await(done -> client.read(stream, now, done));
        }

        /** The text of each entry that a read returns. */
        List<String> texts(String stream) {
            OfRead result = read(stream);
            assertThat(result).isInstanceOf(Contents.class);
            return ((Contents) result)
                    .entries().stream().map(entry -> entry.bytes().asUtf8()).toList();
        }

        OfSnapshot saveSnapshot(String stream, long sequence, String text) {
            return await(done -> client.saveSnapshot(stream, sequence, Bytes.utf8(text), now, done));
        }

        OfReplace replaceVoters(long... numbers) {
            return await(done -> client.replaceVoters(ids(numbers), now, done));
        }

        OfConfirm confirmVoters() {
            return await(done -> client.confirmVoters(now, done));
        }

        @Override
        public void send(NodeId to, JournalMessage message) {
            network.accept(new Envelope(id, to, message));
        }

        @Override
        public void send(NodeId to, ToVoter message) {
            network.accept(new Envelope(id, to, message));
        }

        @Override
        public void votersChanged(Voters voters) {
            published = voters.generation() > published.generation() ? voters : published;
        }

        @Override
        public void storageFailed(StorageException failure) {
            storageFailures++;
        }
    }
}
