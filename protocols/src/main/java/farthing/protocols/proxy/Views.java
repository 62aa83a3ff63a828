package farthing.protocols.proxy;

import farthing.protocols.layout.Routing;
import farthing.protocols.node.NodeId;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The newest view that a proxy has of each group, and each bucket's routing. */
final class Views {
    private static final View GONE = new View.Gone();

    /** A view, and the replicas that have answered in its epoch and so need not be sent it again. */
    private record Known(View view, Set<NodeId> confirmed) {}

    private final Map<GroupId, Known> groups = new HashMap<>();
    private final Map<Long, Routing> routings = new HashMap<>();

    private final Map<Long, Duration> idleTimes = new HashMap<>();
    private final Set<Long> cachedBuckets = new HashSet<>();

    View of(GroupId group) {
        Known known = groups.get(group);
        return known == null ? GONE : known.view();
    }

    void learn(GroupId group, View view) {
        Known known = groups.get(group);
        if (known == null || known.view().epoch() < view.epoch()) {
            groups.put(group, new Known(view, new HashSet<>()));
        }
    }

    void confirm(GroupId group, long epoch, NodeId replica) {
        Known known = groups.get(group);
        if (known != null && known.view().epoch() == epoch) {
            known.confirmed().add(replica);
        }
    }

    boolean isConfirmed(GroupId group, long epoch, NodeId replica) {
        Known known = groups.get(group);
        return known != null
                && known.view().epoch() == epoch
                && known.confirmed().contains(replica);
    }

    Routing routing(GroupId group) {
        return routings.getOrDefault(group.bucket(), Routing.NEAREST);
    }

    void route(long bucket, Routing routing) {
        routings.put(bucket, routing);
    }

    /** For how long an eventual bucket's spare copies may go unread. */
    long idleMillis(GroupId group) {
        return idleTimes
                .getOrDefault(group.bucket(), Duration.ofSeconds(EventualSettings.DEFAULT_IDLE_SECONDS))
                .toMillis();
    }

    boolean isCached(GroupId group) {
        return cachedBuckets.contains(group.bucket());
    }

    void keepSpares(long bucket, Duration idle, boolean cached) {
        if (cached) {
            cachedBuckets.add(bucket);
        } else {
            cachedBuckets.remove(bucket);
        }
        idleTimes.put(bucket, idle);
    }

    void forget(Predicate<Long> isDeleted) {
        cachedBuckets.removeIf(isDeleted);
        groups.keySet().removeIf(group -> isDeleted.test(group.bucket()));
        routings.keySet().removeIf(isDeleted);
        idleTimes.keySet().removeIf(isDeleted);
    }
}
