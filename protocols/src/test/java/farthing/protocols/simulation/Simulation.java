package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** One seed's run: bursts of requests under a storm of faults, then a calm in which everything must come right. */
final class Simulation {
    private static final int MAX_CALM_MILLIS = 240_000;
    private static final int INSPECT_EVERY_MILLIS = 4_000;

    /** What a run that broke no invariant leaves behind: a hash of its events, and what it reached. */
    record Report(long trace, Set<Enum<?>> reached) {}

    private final Cluster cluster;
    private final Scenario scenario;
    private final Dice dice;
    private final Storm storm;
    private final History history;
    private final Calls calls;
    private final Clients clients;

    Simulation(long seed, Variant variant) {
        cluster = new Cluster(seed, variant);
        scenario = cluster.scenario;
        dice = cluster.dice;
        storm = new Storm(cluster);
        history = new History(cluster.scheduler);
        calls = new Calls(cluster, history);
        clients = new Clients(cluster, calls);
    }

    Report run() {
        cluster.log("scenario", "", scenario);
        storm.end();
        for (int burst = 1; burst <= scenario.bursts(); burst++) {
            burst(Scenario.MIN_OPERATIONS / scenario.bursts() + dice.between(1, 20));
            if (burst < scenario.bursts() && dice.oneIn(2)) {
                idleUntilPurged();
            }
        }
        cluster.owner.allowDeletion();
        if (scenario.has(Fault.CLOSING)) {
            deleteUnderLoad();
        }
        storm.end();
        checkHistory();
        if (!scenario.variant().breaksARule()) {
            converge();
            useEveryKey();
            checkHistory();
        }
        return new Report(cluster.trace(), cluster.coverage.reached);
    }

    private void checkHistory() {
        if (!scenario.isEventual()) {
            history.check();
        }
    }

    private void burst(int requests) {
        cluster.storm = true;
        clients.start(requests);
        while (!clients.areDone()) {
            storm.strike();
            cluster.scheduler.run(dice.between(1, 100 + 8 * scenario.maxLatencyMillis()));
        }
    }

    private void idleUntilPurged() {
        storm.end();
        storm.maySidelineAHost();
        // Ending anywhere around the grace period leaves some tombstones purged at only some replicas.
        long grace = Scenario.GRACE.toMillis();
        cluster.scheduler.run(dice.between((int) grace - 2_000, (int) grace + 8_000));
        storm.end();
    }

    /** Empties the bucket, or tries to, so that its closing races with the last writes. */
    private void deleteUnderLoad() {
        for (Key key : scenario.keys()) {
            Host host = dice.pick(cluster.hosts);
            host.whenAwake(() -> calls.delete(host.process(), key, () -> {}));
        }
        cluster.scheduler.run(dice.between(0, 500));
        cluster.owner.setClosing(true);
        cluster.scheduler.run(dice.between(0, 300));
        burst(dice.between(1, 8));
    }

    private void converge() {
        List<String> leftovers;
        long deadline = cluster.scheduler.now() + MAX_CALM_MILLIS;
        do {
            cluster.scheduler.run(INSPECT_EVERY_MILLIS + dice.between(0, 500));
            leftovers = Convergence.leftovers(cluster);
        } while (!leftovers.isEmpty() && cluster.scheduler.now() < deadline);
        Invariant.CONVERGES_AFTER_FAULTS.check(leftovers.isEmpty(), leftovers);
        Invariant.EACH_OPERATION_ANSWERS_ONCE.check(calls.areAnswered(), "a request was never answered");
    }

    private void useEveryKey() {
        if (scenario.isEventual()) {
            scenario.keys().forEach(key -> cluster.promises.survives(key, Convergence.agreedVersion(cluster, key)));
        }
        if (cluster.owner.isDeleted()) {
            // To be judged empty is to be read as absent after everything else.
            scenario.keys().forEach(key -> history.read("the deletion of the bucket", key, null, history.stamp()));
            return;
        }
        scenario.keys().stream()
                .filter(key -> !Convergence.isLost(cluster, key))
                .forEach(key -> mustSucceed(at -> calls.get(at, key, () -> {})));
        Key key = dice.pick(scenario.keys());
        mustSucceed(at -> calls.put(at, key, () -> {}));
        mustSucceed(at -> calls.list(at, Key.EMPTY, Key.EMPTY, 1_000, () -> {}));
    }

    private void mustSucceed(Consumer<NodeProcess> request) {
        int failures = calls.failures();
        Host host = dice.pick(cluster.hosts);
        host.whenAwake(() -> request.accept(host.process()));
        while (!calls.areAnswered()) {
            cluster.scheduler.run(50);
        }
        Invariant.CONVERGES_AFTER_FAULTS.check(calls.failures() == failures, "a request failed in the calm");
    }
}
