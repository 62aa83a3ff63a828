package farthing.protocols.ring;

import static java.util.Objects.requireNonNull;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.cache.SharedCache;
import farthing.protocols.index.HashRange;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Decides, from one look at the nodes, which range should move next and how many more nodes are wanted. */
final class Growth {
    /** A node this full has begun to evict, or is about to. */
    private static final double FULL = 0.98;

    /** Two nodes merge if together they stay this far below the lowest threshold, so that they do not split again. */
    private static final double MERGE_BELOW = 0.6;

    /** The part of its fair share of the ring by which a node may exceed it. */
    private static final double SLACK = 0.02;

    /** A range to migrate. */
    record Step(HashRange range, Owner from, Owner to) {}

    private final Ring ring;
    private final Terms terms;
    private final CacheSettings settings;
    private final Map<Owner, CacheMessage.ShardReport> nodes;
    private final List<Owner> members;
    private final List<Owner> spares;
    private final double threshold;

    /** The nodes are those that answer, the most wanted first. */
    Growth(Ring ring, Terms terms, Map<Owner, CacheMessage.ShardReport> nodes, double requestsPerSecond) {
        this.ring = ring;
        this.terms = terms;
        this.settings = terms.settings();
        this.nodes = nodes;
        Set<Owner> owners = ring.owners();
        this.members = nodes.keySet().stream().filter(owners::contains).toList();
        this.spares =
                nodes.keySet().stream().filter(node -> !owners.contains(node)).toList();
        this.threshold = thresholdAt(members.size(), requestsPerSecond);
    }

    /** Whether the node should say where its fullest arc would split. */
    boolean wantsHalf(Owner node) {
        return ring.move() == null
                && isPressed(node)
                && (hasSpare() || members.stream().anyMatch(other -> hasRoom(other, node, 0.25)));
    }

    /** Those on the ring, and those that should join it. */
    int wantedNodes() {
        long pressed = members.stream()
                .filter(node -> isPressed(node) && members.stream().noneMatch(other -> hasRoom(other, node, 0.5)))
                .count();
        return (int) Math.min(settings.maxNodes(), Math.max(floor(), members.size() + pressed));
    }

    Optional<Step> next() {
        return members.size() > settings.maxNodes()
                ? drain(Double.MAX_VALUE)
                : spread().or(this::split).or(this::merge);
    }

    /** The nodes that the settings and the tenants' allowances call for, however empty they are. */
    private int floor() {
        long allowed = (terms.allowedBytes() + settings.nodeBytes() - 1) / settings.nodeBytes();
        return (int) Math.min(settings.maxNodes(), Math.max(settings.minNodes(), allowed));
    }

    /** Gives a new node its part of the ring, or relieves one whose part of the allowances does not fit. */
    private Optional<Step> spread() {
        Owner widest = Collections.max(members, Comparator.comparingDouble(ring::shareOf));
        if (members.size() < floor() && hasSpare()) {
            return Optional.of(
                    slice(widest, spares.get(0), Math.min(ring.shareOf(widest) - 1.0 / floor(), 1.0 / floor())));
        }
        Owner narrowest = Collections.min(members, Comparator.comparingDouble(ring::shareOf));
        double fitting =
                Math.max(1.0 / members.size(), (double) settings.nodeBytes() / Math.max(1, terms.allowedBytes()));
        double excess = ring.shareOf(widest) - fitting;
        return excess > SLACK * fitting
                ? Optional.of(slice(widest, narrowest, Math.min(excess, fitting - ring.shareOf(narrowest))))
                : Optional.empty();
    }

    private Step slice(Owner from, Owner to, double share) {
        return new Step(
                Collections.max(ring.rangesOf(from), Comparator.comparingDouble(HashRange::share))
                        .head(share),
                from,
                to);
    }

    /** Half of the fullest node's fullest arc goes to the emptiest node if that has room, and else to a new one. */
    private Optional<Step> split() {
        Owner emptiest = Collections.min(members, Comparator.comparingLong(this::warmBytes));
        for (Owner node : members.stream()
                .filter(this::isPressed)
                .sorted(Comparator.comparingLong(this::warmBytes).reversed())
                .toList()) {
            CacheMessage.Half half = report(node).load().half();
            if (half != null
                    && hasRoom(emptiest, node, half.part())
                    && fitsAllowances(emptiest, half.range().share())) {
                return Optional.of(new Step(half.range(), node, emptiest));
            } else if (half != null && hasSpare()) {
                return Optional.of(new Step(half.range(), node, spares.get(0)));
            }
        }
        return Optional.empty();
    }

    private Optional<Step> merge() {
        return members.size() > floor()
                ? drain(MERGE_BELOW * thresholdAt(members.size() - 1, Double.MAX_VALUE))
                : Optional.empty();
    }

    /** A launched node goes first, since it costs money. */
    private Optional<Step> drain(double maxBytes) {
        List<Owner> emptiestFirst = members.stream()
                .sorted(Comparator.comparingLong(this::warmBytes).thenComparingDouble(ring::shareOf))
                .toList();
        Owner leaving = Collections.max(
                emptiestFirst, Comparator.comparing(node -> report(node).role()));
        return emptiestFirst.stream()
                .filter(heir -> !heir.equals(leaving))
                .findFirst()
                .filter(heir -> warmBytes(heir) + warmBytes(leaving) < maxBytes
                        || (!isShared(heir) && !isShared(leaving) && terms.allowedBytes() > 0))
                .map(heir -> new Step(ring.rangesOf(leaving).get(0), leaving, heir));
    }

    /** Tenants with allowances never outgrow them, so only the others can press for more nodes. */
    private boolean isPressed(Owner node) {
        return warmBytes(node) >= threshold && isShared(node);
    }

    private boolean isShared(Owner node) {
        return report(node).load().tenants().entrySet().stream()
                .anyMatch(use -> !terms.allowances().containsKey(use.getKey())
                        && use.getValue().usedBytes() > 0);
    }

    /** A ring that cannot grow fills its nodes evenly. */
    private boolean hasRoom(Owner target, Owner source, double part) {
        double limit = members.size() < settings.maxNodes() ? threshold : 0.9 * warmBytes(source);
        return !target.equals(source) && warmBytes(target) + part * warmBytes(source) < limit;
    }

    private boolean fitsAllowances(Owner node, double more) {
        return (ring.shareOf(node) + more) * terms.allowedBytes() <= settings.nodeBytes();
    }

    private boolean hasSpare() {
        return !spares.isEmpty() && members.size() < settings.maxNodes();
    }

    private double thresholdAt(int size, double requestsPerSecond) {
        return settings.earlyLaunch()
                ? Threshold.of((double) settings.nodeBytes(), size, requestsPerSecond)
                : FULL * settings.nodeBytes();
    }

    /** Room that is set aside for others is of no use to a tenant without an allowance, so it counts as taken. */
    private long warmBytes(Owner node) {
        CacheMessage.Load load = report(node).load();
        long used = 0;
        long allowed = 0;
        double fullest = 0;
        for (Map.Entry<Long, SharedCache.Use> tenant : load.tenants().entrySet()) {
            SharedCache.Use use = tenant.getValue();
            used += use.usedBytes();
            if (terms.allowances().containsKey(tenant.getKey())) {
                allowed += use.allocatedBytes();
            } else {
                fullest = Math.max(fullest, (double) use.usedBytes() / Math.max(1, use.allocatedBytes()));
            }
        }
        double warmShare = fullest * load.warmBytes() / Math.max(1, used);
        return Math.max(
                load.warmBytes(),
                warmShare == 0 ? 0 : allowed + Math.round(warmShare * (settings.nodeBytes() - allowed)));
    }

    private CacheMessage.ShardReport report(Owner node) {
        return requireNonNull(nodes.get(node));
    }
}
