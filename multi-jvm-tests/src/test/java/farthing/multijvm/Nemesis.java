package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Reply;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;

/** Inflicts faults and starts moves. Its choices depend on the seed alone, never on how the cluster fares. */
final class Nemesis {
    private static final int MIN_HOLD_MILLIS = 500;

    /** Long enough for a node to be downed by its site and taken for lost by the directory. */
    private static final int MAX_LONG_HOLD_MILLIS = 12_000;

    private static final int MAX_SHORT_HOLD_MILLIS = 3_000;

    private enum Fault {
        KILL,
        TERMINATE,
        FREEZE,
        WIPE,
        ONE_WAY_PARTITION,
        LOSS
    }

    private final Cluster cluster;
    private final List<String> buckets;
    private final List<String> sites;
    private final RandomGenerator random;

    Nemesis(Cluster cluster, List<String> buckets, RandomGenerator random) {
        this.cluster = cluster;
        this.buckets = buckets;
        this.sites = cluster.nodes().stream().map(Node::site).distinct().toList();
        this.random = random;
    }

    /** Each kind once, two at a time and at different nodes. The one wiped disk is what every layout tolerates. */
    void inflictEachFault(boolean mayHoldLong) {
        List<Fault> faults = shuffled(List.of(Fault.values()));
        for (int index = 0; index < faults.size(); index += 2) {
            List<Node> nodes = shuffled(cluster.nodes());
            startMove(nodes.get(2));
            Runnable endFirst = inflict(faults.get(index), nodes.get(0));
            hold(MAX_SHORT_HOLD_MILLIS);
            startMove(nodes.get(3));
            Runnable endSecond = inflict(faults.get(index + 1), nodes.get(1));
            hold(mayHoldLong && random.nextInt(3) == 0 ? MAX_LONG_HOLD_MILLIS : MAX_SHORT_HOLD_MILLIS);
            endFirst.run();
            hold(MAX_SHORT_HOLD_MILLIS);
            endSecond.run();
            log("end both faults");
            nodes.forEach(Node::awaitReady);
        }
    }

    /** A layout that tolerates the loss of one site. The first bucket is cached. */
    String randomPolicy(String bucket) {
        int count = random.nextInt(3, sites.size() + 1);
        String chosen = String.join(" ", shuffled(sites).subList(0, count));
        int read = random.nextInt(2, count);
        String layout = random.nextBoolean()
                ? Documents.abd(chosen, read, random.nextInt(count + 1 - read, count))
                : Documents.cas(chosen, random.nextInt(1, count - 1));
        return Documents.with(layout, "\"tolerate\": 1, \"cache\": " + bucket.equals(buckets.get(0)));
    }

    /** Returns what ends the fault. */
    private Runnable inflict(Fault fault, Node node) {
        log(fault + " at " + node);
        return switch (fault) {
            case KILL -> restartAfter(node, node::kill);
            case TERMINATE -> restartAfter(node, node::terminate);
            case WIPE -> restartAfter(node, node::wipe);
            case FREEZE -> {
                node.program().signal("STOP");
                yield () -> node.program().signal("CONT");
            }
            case ONE_WAY_PARTITION ->
                disturb(node, "{\"to\": \"" + (random.nextBoolean() ? "*" : pick(sites)) + "\", \"drop\": 1}");
            case LOSS -> disturb(node, "{\"drop\": 0.3, \"duplicate\": 0.3, \"delayMs\": " + random.nextInt(300) + "}");
        };
    }

    private static Runnable restartAfter(Node node, Runnable stop) {
        stop.run();
        return node::start;
    }

    private static Runnable disturb(Node node, String rule) {
        log("  with rule " + rule);
        node.client().setFaults(rule);
        return () -> node.client().setFaults();
    }

    /** A change is refused while the voters are out of reach, or while one of its sites counts as lost. */
    private void startMove(Node asked) {
        String bucket = pick(buckets);
        String policy = randomPolicy(bucket);
        Reply reply = asked.client().send("PUT", "/_/buckets/" + bucket, policy);
        log("move " + bucket + " to " + policy + " at " + asked + ": " + (reply.status() == 200 ? "accepted" : reply));
        assertThat(reply.status()).isIn(200, 400, 409, 503);
    }

    private void hold(int maxMillis) {
        Await.pause(Duration.ofMillis(random.nextInt(MIN_HOLD_MILLIS, maxMillis)));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private <T> List<T> shuffled(List<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, new Random(random.nextLong()));
        return copy;
    }

    private static void log(String event) {
        System.out.println(LocalTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MILLIS) + " " + event);
    }
}
