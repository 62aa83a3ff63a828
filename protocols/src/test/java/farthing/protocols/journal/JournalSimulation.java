package farthing.protocols.journal;

import static farthing.protocols.journal.VoteAudit.check;

import farthing.protocols.journal.JournalCluster.Envelope;
import farthing.protocols.journal.JournalCluster.Node;
import farthing.protocols.journal.JournalResult.AllOpen;
import farthing.protocols.journal.JournalResult.MajorityOpen;
import farthing.protocols.journal.JournalResult.OfConfirm;
import farthing.protocols.node.NodeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** One seed's run: a storm of faults and voter changes under several writers, then a calm in which all must work. */
final class JournalSimulation {
    private static final int NODES = 7;
    private static final long STORM_MILLIS = 20_000;
    private static final long CALM_MILLIS = 20_000;
    private static final List<String> STREAMS = List.of("directory", "manager");

    private final SplittableRandom random;
    private final JournalCluster cluster;
    private final SimulatedWriters writers;
    private final Set<String> reached;
    private final double lossRate;
    private final long latencyMillis;
    private final Set<List<NodeId>> cutLinks = new HashSet<>();

    /** The newest generation for which each node has been proposed. */
    private final Map<NodeId, Long> proposedFor = new HashMap<>();

    private boolean storm = true;
    private long trace;

    /** Adds to {@code reached} the name of each kind of fault, message and result that occurs. */
    JournalSimulation(long seed, Set<String> reached) {
        this.reached = reached;
        random = new SplittableRandom(seed);
        int pageBytes = random.nextBoolean() ? Voter.PAGE_BYTES : 100 + random.nextInt(600);
        cluster = new JournalCluster(NODES, 1 + random.nextInt(Voters.MAX_NODES), pageBytes, random);
        writers = new SimulatedWriters(cluster, random, this::note);
        lossRate = random.nextInt(4) * 0.07;
        latencyMillis = 5 + random.nextLong(170);
        cluster.network = this::transmit;
    }

    /** Returns a hash of when each message was sent, and by and to whom. */
    long run() {
        cluster.nodes.values().forEach(this::startWork);
        while (cluster.now < STORM_MILLIS) {
            disturb();
            cluster.run(random.nextLong(800));
        }
        storm = false;
        writers.stop();
        cutLinks.clear();
        cluster.nodes.values().stream().filter(node -> !node.isUp()).forEach(Node::restart);
        cluster.run(CALM_MILLIS);

        Node survivor = anyNode();
        survivor.client.learn(cluster.published, cluster.now);
        STREAMS.forEach(stream -> writers.checkProgress(survivor, stream));
        OfConfirm confirmed = survivor.confirmVoters();
        check(confirmed instanceof AllOpen, "every voter opens after the faults", confirmed);
        if (cluster.storageFailures > 0) {
            reached.add("disk failure");
        }
        return trace;
    }

    private void startWork(Node node) {
        node.disk.failWhen(() -> storm && random.nextInt(200) == 0);
        if (random.nextInt(3) > 0) {
            writers.start(node, STREAMS.get(random.nextInt(STREAMS.size())));
        }
    }

    private void disturb() {
        Node node = anyNode();
        if (!node.isUp()) {
            restart(node);
            return;
        }
        switch (random.nextInt(10)) {
            case 0 -> crash(node);
            case 1 -> partition();
            case 2, 3 -> cutLinks.clear();
            case 4, 5 -> replaceVoters(node);
            case 6 -> node.client.confirmVoters(cluster.now, this::destroyRetiredDisks);
            case 7 -> node.voter.learn(cluster.published, cluster.now);
            default -> node.client.learn(cluster.published, cluster.now);
        }
    }

    private void crash(Node node) {
        reached.add("crash");
        node.crash();
        cluster.after(random.nextLong(3_000), () -> {
            if (!node.isUp() && cluster.nodes.containsKey(node.id)) {
                restart(node);
            }
        });
    }

    private void restart(Node node) {
        node.restart();
        startWork(node);
    }

    private void partition() {
        reached.add("partition");
        boolean bothWays = random.nextBoolean();
        List<NodeId> island = someNodes(1 + random.nextInt(NODES / 2));
        for (NodeId inside : island) {
            for (NodeId outside : cluster.nodes.keySet()) {
                if (!island.contains(outside)) {
                    cutLinks.add(List.of(inside, outside));
                    if (bothWays) {
                        cutLinks.add(List.of(outside, inside));
                    }
                }
            }
        }
    }

    private void replaceVoters(Node node) {
        List<NodeId> next = someNodes(1 + random.nextInt(Voters.MAX_NODES));
        next.forEach(id -> proposedFor.merge(id, node.client.voters().generation() + 1, Math::max));
        node.client.replaceVoters(next, cluster.now, this::note);
    }

    private void destroyRetiredDisks(OfConfirm result) {
        note(result);
        if (result instanceof AllOpen all) {
            cluster.after(0, () -> keepOnly(all.voters()));
        } else if (result instanceof MajorityOpen most) {
            cluster.after(0, () -> keepOnly(most.voters()));
        }
    }

    private void keepOnly(Voters voters) {
        for (Node node : List.copyOf(cluster.nodes.values())) {
            if (storm && !voters.contains(node.id) && proposedFor.getOrDefault(node.id, 0L) <= voters.generation()) {
                reached.add("destroyed disk");
                cluster.destroy(node);
                Node fresh = cluster.addNode();
                fresh.client.learn(voters, cluster.now);
                startWork(fresh);
            }
        }
    }

    private void transmit(Envelope envelope) {
        note(envelope.message());
        trace = 31 * (31 * (31 * trace + cluster.now) + envelope.from().value())
                + envelope.to().value();
        if (storm && (random.nextDouble() < lossRate || cutLinks.contains(List.of(envelope.from(), envelope.to())))) {
            return;
        }
        do {
            boolean straggles = storm && random.nextInt(20) == 0;
            cluster.deliver(envelope, 1 + random.nextLong(straggles ? 5_000 : latencyMillis));
        } while (storm && random.nextInt(15) == 0);
    }

    private void note(Object event) {
        reached.add(event.getClass().getSimpleName());
    }

    private Node anyNode() {
        return cluster.nodes.get(someNodes(1).get(0));
    }

    private List<NodeId> someNodes(int count) {
        List<NodeId> left = new ArrayList<>(cluster.nodes.keySet());
        List<NodeId> picked = new ArrayList<>();
        while (picked.size() < count) {
            picked.add(left.remove(random.nextInt(left.size())));
        }
        return picked;
    }
}
