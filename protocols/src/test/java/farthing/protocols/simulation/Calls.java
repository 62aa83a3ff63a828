package farthing.protocols.simulation;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.history.Operation;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import farthing.protocols.replication.Destinations;
import farthing.protocols.simulation.Asked.Cause;
import farthing.protocols.view.Reach;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Makes single requests of proxies, checks each answer by itself, and records it in the history. */
final class Calls {
    /** Without a move. A read that races with a write queries, fetches and writes back; a listing lists first. */
    private static final Map<String, Integer> USUAL_ROUNDS =
            Map.of("put", 3, "delete", 2, "get", 3, "head", 3, "list", 4);

    private final Cluster cluster;
    private final Scenario scenario;
    private final History history;
    private final Map<String, Bytes> values = new HashMap<>();
    private final Map<Key, List<Found>> earlierResults = new HashMap<>();
    private final Map<Integer, NodeProcess> unanswered = new HashMap<>();
    private int started;
    private int failures;

    Calls(Cluster cluster, History history) {
        this.cluster = cluster;
        this.scenario = cluster.scenario;
        this.history = history;
    }

    int started() {
        return started;
    }

    int failures() {
        return failures;
    }

    /** Whether every request has been answered, unless its proxy has crashed. */
    boolean areAnswered() {
        return unanswered.values().stream().noneMatch(NodeProcess::isAlive);
    }

    void put(NodeProcess at, Key key, Runnable then) {
        String name = "v" + values.size();
        byte[] bytes = new byte[cluster.dice.between(0, 40)];
        cluster.dice.random.nextBytes(bytes);
        Bytes value = Bytes.wrap(bytes);
        values.put(name, value);
        ObjectInfo info = ObjectInfo.of(value, name, 0, Map.of());
        Manner manner = !scenario.isEventual()
                ? Manner.LOCAL
                : new Manner(
                        Reach.HOME,
                        new Destinations(
                                cluster.dice.pickSome(scenario.sites()),
                                Set.copyOf(cluster.dice.pickSome(scenario.sites()))));
        at.proxyFor(Cause.WRITE)
                .in(manner)
                .put(scenario.groupOf(key), key, info, value, at.now(), writing(at, key, name, then));
    }

    void delete(NodeProcess at, Key key, Runnable then) {
        at.proxyFor(Cause.WRITE).delete(scenario.groupOf(key), key, at.now(), writing(at, key, null, then));
    }

    void get(NodeProcess at, Key key, Runnable then) {
        List<Found> earlier = earlierResults.computeIfAbsent(key, none -> new ArrayList<>(List.of(Found.NOTHING)));
        Found held = cluster.dice.oneIn(3)
                ? earlier.get(Math.max(0, earlier.size() - cluster.dice.between(1, 2)))
                : Found.NOTHING;
        long began = cluster.promises.stamp();
        long start = history.stamp();
        at.proxyFor(Cause.READ).get(scenario.groupOf(key), key, held, at.now(), reading(at, "get", then, found -> {
            ObjectInfo info = found.version().info();
            Invariant.READS_RETURN_THE_WRITTEN_BYTES.check(
                    Objects.equals(found.value(), info == null ? null : values.get(info.etag())), found);
            earlier.add(found);
            if (scenario.isEventual()) {
                cluster.promises.read(at.host, key, found.version(), began);
            }
            history.read(at.host, key, info, start);
        }));
    }

    void head(NodeProcess at, Key key, Runnable then) {
        long start = history.stamp();
        at.proxyFor(Cause.READ)
                .head(
                        scenario.groupOf(key),
                        key,
                        at.now(),
                        reading(
                                at,
                                "head",
                                then,
                                found -> history.read(
                                        at.host, key, found.version().info(), start)));
    }

    /** A listing reads every key of the stretch that it covers, those that it leaves out included. */
    void list(NodeProcess at, Key prefix, Key after, int limit, Runnable then) {
        long start = history.stamp();
        at.proxyFor(Cause.READ)
                .list(
                        Scenario.BUCKET,
                        scenario.groups(),
                        prefix,
                        after,
                        limit,
                        at.now(),
                        reading(at, "list", then, listed -> {
                            Key end = listed.resumeAfter();
                            List<Key> covered = scenario.keys().stream()
                                    .filter(key -> key.startsWith(prefix) && key.compareTo(after) > 0)
                                    .filter(key -> end == null || key.compareTo(end) <= 0)
                                    .toList();
                            Invariant.LISTINGS_KEEP_THEIR_BOUNDS.check(
                                    listed.objects().size() <= limit
                                            && covered.containsAll(
                                                    listed.objects().keySet())
                                            && (end == null || end.compareTo(after) > 0),
                                    listed);
                            cluster.coverage.reachIf(end != null, Milestone.TRUNCATED_LISTING);
                            covered.forEach(key ->
                                    history.read(at.host, key, listed.objects().get(key), start));
                        }));
    }

    private Consumer<Outcome<Version>> writing(NodeProcess at, Key key, String value, Runnable then) {
        Consumer<Operation.Outcome> record = history.beginWrite(at.host, key, value);
        Consumer<Outcome<Version>> promise =
                scenario.isEventual() ? cluster.promises.beginWrite(at.host, key, value) : outcome -> {};
        return answering(at, value == null ? "delete" : "put", then, outcome -> {
            promise.accept(outcome);
            if (scenario.isEventual() && outcome instanceof Outcome.Done<Version> done) {
                cluster.audit.acknowledged(key, done.value());
            }
            if (outcome instanceof Outcome.Failed<Version> failed) {
                cluster.coverage.reachIf(
                        failed.mayApply() && failed.failure() == Failure.NO_QUORUM, Milestone.WRITE_TIMED_OUT);
                cluster.coverage.reachIf(
                        !failed.mayApply() && failed.failure() == Failure.FULL, Milestone.PUT_TURNED_AWAY);
                record.accept(failed.mayApply() ? Operation.Outcome.UNKNOWN : Operation.Outcome.FAILED);
            } else {
                record.accept(Operation.Outcome.OK);
            }
        });
    }

    private <T> Consumer<Outcome<T>> reading(NodeProcess at, String kind, Runnable then, Consumer<T> onSuccess) {
        return answering(at, kind, then, outcome -> {
            if (outcome instanceof Outcome.Done<T> done) {
                onSuccess.accept(done.value());
            }
        });
    }

    private <T> Consumer<Outcome<T>> answering(
            NodeProcess at, String kind, Runnable then, Consumer<Outcome<T>> record) {
        int number = started++;
        unanswered.put(number, at);
        cluster.log(kind, at.host, number);
        return outcome -> {
            cluster.log(kind + " " + number + " ends", at.host, outcome);
            Invariant.EACH_OPERATION_ANSWERS_ONCE.check(unanswered.remove(number) != null, outcome);
            if (outcome instanceof Outcome.Failed<T> failed) {
                failures++;
                cluster.coverage.reachIf(failed.failure() == Failure.BUSY, Milestone.PROXY_BUSY);
                Invariant.FAILURES_HAVE_A_CAUSE.check(isExplained(failed.failure()), outcome);
            }
            if (scenario.variant() == Variant.FAULT_FREE) {
                Invariant.A_MOVE_ADDS_AT_MOST_FOUR_ROUNDS.check(
                        outcome.rounds() <= USUAL_ROUNDS.get(kind) + 4, outcome);
            }
            record.accept(outcome);
            then.run();
        };
    }

    private boolean isExplained(Failure failure) {
        return switch (failure) {
            case NO_QUORUM, BUSY -> scenario.variant() != Variant.FAULT_FREE;
            case NO_BUCKET -> cluster.owner.isDeleted();
            case FULL -> scenario.has(Fault.FULL_DISK);
            case CORRUPT -> scenario.variant().breaksARule();
            case LOST -> scenario.damagesADisk();
            case SUPERSEDED, DENIED, NO_UPLOAD, NOT_CACHEABLE, OUTSIDE_SITES, NO_CACHE, ORIGIN -> false;
        };
    }
}
