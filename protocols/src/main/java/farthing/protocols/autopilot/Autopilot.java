package farthing.protocols.autopilot;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.meter.Statement;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Reviews buckets from the directory's node, once in each of their rounds: those that are planned for cost and not
 * pinned, and eventual ones that have a latency target or a budget.
 */
public final class Autopilot {
    /** Further buckets wait for the next review, so that none goes by figures that are long out of date. */
    private static final int MAX_PLANNINGS_PER_REVIEW = 8;

    private static final int ROUND_TRIP_LOOKS = 10;

    /** What one review knows of the world. */
    record Outlook(Topology topology, Set<String> sites, long now, long wallMillis) {}

    private static final class Seat {
        final Pilot pilot = new Pilot();
        final Policy policy;
        final ExtraCopies extraCopies;
        long reviewedAt = Long.MIN_VALUE;

        Seat(Bucket bucket) {
            this.policy = bucket.policy();
            this.extraCopies = new ExtraCopies(bucket);
        }
    }

    private final RoundTrips roundTrips;
    private final long roundTripLookMillis;
    private final Map<Long, Seat> seats = new HashMap<>();
    private long reviewedAt = Long.MIN_VALUE;

    /** A measured round trip replaces the configured one once it has differed for this long. */
    public Autopilot(Duration lastingRoundTrip) {
        this.roundTrips = new RoundTrips(lastingRoundTrip);
        this.roundTripLookMillis = Math.max(1, lastingRoundTrip.toMillis() / ROUND_TRIP_LOOKS);
    }

    public boolean isDue(Catalog catalog, long now) {
        return isInLaterRound(now, reviewedAt, roundTripLookMillis)
                || catalog.buckets().values().stream().anyMatch(bucket -> isDue(bucket, now));
    }

    /** This may run the planner, and so take seconds. */
    public List<Instruction> review(Statement statement, long now) {
        reviewedAt = now;
        Catalog catalog = statement.catalog();
        seats.keySet().removeIf(catalog.deletedBuckets());
        List<Instruction> instructions = new ArrayList<>();
        roundTrips.review(catalog, statement.roundTrips(), now).ifPresent(instructions::add);
        Outlook outlook =
                new Outlook(catalog.planningTopology(), answeringSites(statement), now, statement.wallMillis());
        List<Bucket> due = catalog.buckets().values().stream()
                .filter(bucket -> isDue(bucket, now))
                .sorted(Comparator.comparingLong(bucket -> seat(bucket).reviewedAt))
                .toList();
        long plannings = 0;
        for (Bucket bucket : due) {
            Seat seat = seat(bucket);
            seat.reviewedAt = now;
            if (bucket.policy().eventual() != null) {
                seat.extraCopies.review(bucket, statement, now).ifPresent(instructions::add);
                continue;
            }
            plannings -= seat.pilot.plannings();
            seat.pilot.review(bucket, outlook, statement.measure(bucket)).ifPresent(instructions::add);
            plannings += seat.pilot.plannings();
            if (plannings >= MAX_PLANNINGS_PER_REVIEW) {
                break;
            }
        }
        return instructions;
    }

    private boolean isDue(Bucket bucket, long now) {
        Policy policy = bucket.policy();
        return policy.layout() == null
                && !policy.isVolatile()
                && policy.tuner() == null
                && (policy.eventual() == null || policy.steersExtraReplicas())
                && policy.autopilot().mode() != Piloting.Mode.OFF
                && !bucket.isDeleting()
                && isInLaterRound(now, seat(bucket).reviewedAt, policy.round().toMillis());
    }

    /** A new policy starts afresh. */
    private Seat seat(Bucket bucket) {
        Seat seat = seats.get(bucket.id());
        if (seat == null || !seat.policy.equals(bucket.policy())) {
            seat = new Seat(bucket);
            seats.put(bucket.id(), seat);
        }
        return seat;
    }

    /** Rounds of one length begin together, so that their buckets share a statement. */
    private static boolean isInLaterRound(long now, long before, long roundMillis) {
        return Math.floorDiv(now, roundMillis) > Math.floorDiv(before, roundMillis);
    }

    private static Set<String> answeringSites(Statement statement) {
        Set<String> sites = new TreeSet<>(statement.catalog().activeSites());
        sites.removeIf(
                site -> statement.silent().containsAll(statement.catalog().activeNodesAt(site)));
        return sites;
    }
}
