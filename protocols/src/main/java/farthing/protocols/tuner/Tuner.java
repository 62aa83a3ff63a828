package farthing.protocols.tuner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.directory.OverrideRoom;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.oracle.Model;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Runs, from the directory's node, the rounds of every tuned bucket. Nothing that it remembers needs to outlive it. */
public final class Tuner {
    /** How often {@link #tick} should be called. */
    public static final Duration TICK = Duration.ofMillis(250);

    private static final long MAX_PATIENCE_MILLIS = 3_000;

    /** What the tuner asks of its surroundings. None of these may call back into it. */
    public interface Effects {
        void send(NodeId to, TunerMessage message);

        void instruct(Instruction.Tune instruction);
    }

    /** What is known at one moment. */
    public record Outlook(Catalog catalog, Optional<Model> model, long now, long wallMillis) {}

    private static final class Seat {
        final Policy policy;
        final BucketTuner tuner;
        final Set<NodeId> awaited = new HashSet<>();
        final Map<NodeId, Sample> samples = new HashMap<>();
        long round;
        long askedAt;
        boolean gathering;

        Seat(Policy policy, long now) {
            this.policy = policy;
            this.tuner = new BucketTuner(requireNonNull(policy.tuner()));
            this.askedAt = now;
        }
    }

    private final Peers peers;
    private final Effects effects;
    private Map<Long, Seat> seats = new HashMap<>();

    public Tuner(Peers peers, Effects effects) {
        this.peers = peers;
        this.effects = effects;
    }

    public void tick(Outlook outlook) {
        Map<Long, Seat> tuned = new HashMap<>();
        for (Bucket bucket : outlook.catalog().buckets().values()) {
            if (Monitor.watches(bucket) && !bucket.isDeleting()) {
                Seat known = seats.get(bucket.id());
                Seat seat = known != null && known.policy.equals(bucket.policy())
                        ? known
                        : new Seat(bucket.policy(), outlook.now());
                tuned.put(bucket.id(), seat);
                advance(seat, bucket, outlook);
            }
        }
        seats = tuned;
    }

    public void receive(NodeId from, TunerMessage.Sampled sampled, Outlook outlook) {
        Seat seat = seats.get(sampled.bucket());
        if (seat != null && seat.gathering && seat.round == sampled.round() && seat.awaited.remove(from)) {
            seat.samples.put(from, sampled.sample());
            outlook.catalog()
                    .bucketWithId(sampled.bucket())
                    .filter(bucket -> bucket.policy().equals(seat.policy))
                    .ifPresent(bucket -> advance(seat, bucket, outlook));
        }
    }

    /** A proxy that is down is not asked, and one that stays silent is given half a round at most. */
    private void advance(Seat seat, Bucket bucket, Outlook outlook) {
        long roundMillis = seat.policy.round().toMillis();
        long waited = outlook.now() - seat.askedAt;
        if (seat.gathering && (seat.awaited.isEmpty() || waited >= Math.min(roundMillis / 2, MAX_PATIENCE_MILLIS))) {
            seat.gathering = false;
            conclude(seat, bucket, outlook);
            seat.samples.clear();
        } else if (!seat.gathering && waited >= roundMillis - TICK.toMillis() / 2) {
            seat.gathering = true;
            seat.askedAt = outlook.now();
            seat.round = outlook.wallMillis();
            seat.awaited.clear();
            for (NodeEntry node : outlook.catalog().members()) {
                if (peers.isUp(node.id())) {
                    seat.awaited.add(node.id());
                    effects.send(node.id(), new TunerMessage.SampleWanted(bucket.id(), seat.round));
                }
            }
        }
    }

    private void conclude(Seat seat, Bucket bucket, Outlook outlook) {
        // No move could start, and the round would say more of the outage than of the quorums.
        if (!bucket.canBeFenced(peers)) {
            return;
        }
        Catalog catalog = outlook.catalog();
        Observation seen = Observation.of(seat.samples, catalog);
        int replicas = bucket.plan().layout().size();
        int failures = Math.max(Planner.tolerate(catalog.topology(), bucket.policy()), mostDown(bucket));
        Function<Heat.Conditions, Advice> advice = conditions -> new Advice(
                new AnalyticOracle(catalog.planningTopology(), bucket, failures, conditions),
                profile -> outlook.model().flatMap(model -> model.choose(profile, replicas, failures)),
                conditions.requestsPerSecond());
        seat.tuner
                .review(new BucketTuner.Round(
                        bucket, seen, advice, OverrideRoom.allowance(catalog, bucket), outlook.wallMillis()))
                .ifPresent(effects::instruct);
    }

    private int mostDown(Bucket bucket) {
        return bucket.groups().stream()
                .mapToInt(group -> (int) group.target().nodes().stream()
                        .filter(node -> !peers.isUp(node))
                        .count())
                .max()
                .orElse(0);
    }
}
