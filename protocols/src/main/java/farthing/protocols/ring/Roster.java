package farthing.protocols.ring;

import farthing.protocols.node.NodeId;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The shards that the coordinator hears from. */
final class Roster {
    /** Beyond the lease, also on a clock that runs a fifth slower. */
    static final long SILENCE_MILLIS = Shard.LEASE_MILLIS * 5 / 4;

    private static final int MAX_DISMISSED = 256;

    /** One shard. */
    static final class Seat {
        CacheMessage.ShardReport report;
        long heardAt;

        /** When it was last on the ring, or wanted there. */
        long neededAt;

        Seat(CacheMessage.ShardReport report, long now) {
            this.report = report;
            this.neededAt = now;
        }

        Owner owner() {
            return report.lease().owner();
        }
    }

    private final Map<NodeId, Seat> seats = new TreeMap<>();
    private final Set<NodeId> dismissed = new LinkedHashSet<>();

    /** Returns whether the report is news. */
    boolean hear(CacheMessage.ShardReport report, long now) {
        Owner owner = report.lease().owner();
        Seat seat = seats.get(owner.node());
        if (seat == null || seat.owner().boot() < owner.boot()) {
            seat = new Seat(report, now);
            seats.put(owner.node(), seat);
        } else if (!seat.owner().equals(owner)
                || report.orders() < seat.report.orders()
                || report.lease().from() < seat.report.lease().from()) {
            return false;
        }
        seat.report = report;
        seat.heardAt = now;
        return true;
    }

    @Nullable
    Seat seatOf(NodeId node) {
        return seats.get(node);
    }

    List<Seat> seats() {
        return List.copyOf(seats.values());
    }

    /** Those that cost nothing come first. */
    Map<Owner, CacheMessage.ShardReport> reports() {
        Map<Owner, CacheMessage.ShardReport> reports = new LinkedHashMap<>();
        seats.values().stream()
                .sorted(Comparator.comparing(seat -> seat.report.role()))
                .forEach(seat -> reports.put(seat.owner(), seat.report));
        return reports;
    }

    void remove(NodeId node) {
        seats.remove(node);
    }

    void dismiss(NodeId node) {
        remove(node);
        dismissed.add(node);
        if (dismissed.size() > MAX_DISMISSED) {
            dismissed.remove(dismissed.iterator().next());
        }
    }

    boolean isDismissed(NodeId node) {
        return dismissed.contains(node);
    }
}
