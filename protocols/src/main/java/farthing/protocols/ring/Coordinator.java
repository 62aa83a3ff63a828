package farthing.protocols.ring;

import farthing.protocols.cache.SharedCache;
import farthing.protocols.index.HashRange;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * Keeps a site's ring. It remembers nothing across its own restarts: a successor starts with an empty cache, once the
 * leases of this one have run out.
 */
public final class Coordinator {
    public static final Duration TICK = Duration.ofMillis(500);

    private static final long MOVE_PATIENCE_MILLIS = 120_000;
    private static final long SPARE_PATIENCE_MILLIS = 3_000;
    private static final long SURVEY_PATIENCE_MILLIS = 1_000;
    private static final int MAX_SURVEYS = 256;

    /** What the coordinator asks of its surroundings. None may call back. */
    public interface Effects extends CacheMessage.Post {
        /** Every node of the site that may be up, this one too. */
        List<Member> neighbours();

        /** How long a launch may take; empty if this node cannot launch any. */
        Optional<Duration> launchPatience();

        void launch(NodeId node);

        /** May be asked for a node that never started. */
        void stop(NodeId node);

        void gaveUp(NodeId node, String reason, Duration pause);
    }

    private record Asker(NodeId node, long id, long orders, long deadline) {}

    private final String site;
    private final Effects effects;
    private final Roster roster = new Roster();
    private final Fleet fleet;
    private final Workloads workloads;
    private final List<Asker> askers = new ArrayList<>();
    private final long opensAt;

    private Terms terms;
    private Ring ring;
    private long orders;
    private long moveBegan;

    public Coordinator(String site, Terms terms, RandomGenerator random, Effects effects, long now) {
        this.site = site;
        this.terms = terms;
        this.effects = effects;
        this.fleet = new Fleet(effects, random);
        this.workloads = new Workloads(now);
        this.ring = new Ring(random.nextLong() | 1, 0, List.of(), null);
        // Only another storage node could still be reading by an older ring.
        this.opensAt = terms.storageNodes() > 1 ? now + Roster.SILENCE_MILLIS : now;
    }

    public void follow(Terms next, long now) {
        terms = next;
        tick(now);
    }

    public void tick(long now) {
        workloads.tick(terms, now);
        for (Roster.Seat seat : roster.seats()) {
            if (now - seat.heardAt >= Roster.SILENCE_MILLIS) {
                release(seat);
            }
        }
        review(now);
        provide(now);
        order();
        answerSurveys(now);
    }

    public void receive(NodeId from, CacheMessage.ToCoordinator message, long now) {
        if (message instanceof CacheMessage.ShardReport report) {
            hear(from, report, now);
        } else if (message instanceof CacheMessage.RouterReport report) {
            workloads.receive(report, terms, now);
        } else if (message instanceof CacheMessage.CacheSurvey survey
                && askers.size() < MAX_SURVEYS
                && survey.catalogVersion() <= terms.catalogVersion()) {
            order();
            askers.add(new Asker(from, survey.id(), orders, Math.max(now, opensAt) + SURVEY_PATIENCE_MILLIS));
        }
        answerSurveys(now);
    }

    public void launchFailed(NodeId node, String reason, long now) {
        fleet.failed(node, reason, now);
    }

    /** A successor starts with an empty cache, so launched nodes hold nothing worth their price. */
    public void end() {
        fleet.abandon();
        roster.seats().forEach(this::release);
    }

    private void hear(NodeId from, CacheMessage.ShardReport report, long now) {
        if (roster.isDismissed(from)) {
            effects.send(from, new CacheMessage.Dismissal());
            return;
        }
        Roster.Seat before = roster.seatOf(from);
        boolean newcomer =
                before == null || !before.owner().equals(report.lease().owner());
        if (report.term() != ring.term() || !roster.hear(report, now)) {
            return;
        }
        fleet.arrived(from);
        Ring old = ring;
        if (report.formerTerm() != 0 && !ring.arcs().isEmpty()) {
            // It has served under another coordinator, perhaps in a split site, so writes may have passed this ring by.
            ring = ring.emptied();
        }
        review(now);
        if (newcomer || !ring.equals(old)) {
            order();
        }
    }

    private void review(long now) {
        Map<Owner, CacheMessage.ShardReport> nodes = roster.reports();
        if (now < opensAt || nodes.isEmpty()) {
            return;
        }
        if (ring.arcs().isEmpty()) {
            ring = ring.giving(HashRange.ALL, nodes.keySet().iterator().next());
        }
        endMove(nodes, now);
        for (Ring.Arc arc : ring.arcs()) {
            if (!nodes.containsKey(arc.owner())) {
                ring = ring.giving(arc.range(), heir(nodes));
            }
        }
        // Loads count only once every node has reported them for this very ring.
        if (ring.move() == null
                && ring.owners().stream()
                        .map(nodes::get)
                        .allMatch(report -> report != null && report.epoch() == ring.epoch())) {
            Ring settled = ring;
            settled.owners().forEach(owner -> ring = ring.joining(owner));
            if (ring.equals(settled)) {
                growth(nodes).next().ifPresent(step -> ring = ring.moving(step.range(), step.from(), step.to()));
                moveBegan = now;
            }
        }
    }

    private void endMove(Map<Owner, CacheMessage.ShardReport> nodes, long now) {
        Ring.Migration move = ring.move();
        if (move == null) {
            return;
        }
        CacheMessage.ShardReport source = nodes.get(move.from());
        if (source == null) {
            ring = ring.withMoveGivenUp(move.to());
        } else if (source.movedSince() == move.since()) {
            ring = ring.withMoveDone();
        } else if (!nodes.containsKey(move.to()) || now - moveBegan >= MOVE_PATIENCE_MILLIS) {
            ring = ring.withMoveGivenUp(move.from());
        }
    }

    private Owner heir(Map<Owner, CacheMessage.ShardReport> nodes) {
        Set<Owner> owners = ring.owners();
        return nodes.keySet().stream()
                .filter(owners::contains)
                .min(Comparator.comparingDouble(ring::shareOf))
                .orElseGet(() -> nodes.keySet().iterator().next());
    }

    private void provide(long now) {
        Map<Owner, CacheMessage.ShardReport> nodes = roster.reports();
        if (ring.arcs().isEmpty() || nodes.isEmpty()) {
            return;
        }
        int wanted = growth(nodes).wantedNodes();
        Set<Owner> owners = ring.owners();
        int surplus = nodes.size() - wanted;
        for (Roster.Seat seat : roster.seats()) {
            if (owners.contains(seat.owner()) || surplus <= 0) {
                seat.neededAt = now;
            } else if (seat.report.role() == CacheMessage.Role.LAUNCHED
                    && now - seat.neededAt >= SPARE_PATIENCE_MILLIS) {
                release(seat);
                surplus--;
            }
        }
        fleet.launchUpTo(-surplus, now);
    }

    private void release(Roster.Seat seat) {
        NodeId node = seat.owner().node();
        if (seat.report.role() == CacheMessage.Role.LAUNCHED) {
            roster.dismiss(node);
            effects.send(node, new CacheMessage.Dismissal());
            effects.stop(node);
        } else {
            roster.remove(node);
        }
    }

    private void order() {
        orders++;
        Growth growth = growth(roster.reports());
        Set<Owner> owners = ring.owners();
        Map<Long, Long> thresholds = workloads.thresholds();
        List<Member> neighbours = effects.neighbours();
        for (Member neighbour : neighbours) {
            NodeId node = neighbour.id();
            Roster.Seat seat = roster.seatOf(node);
            boolean halve = seat != null && owners.contains(seat.owner()) && growth.wantsHalf(seat.owner());
            effects.send(
                    node,
                    new CacheMessage.CacheOrders(
                            orders,
                            ring,
                            terms,
                            seat == null ? null : seat.report.lease(),
                            thresholds,
                            halve,
                            neighbours));
        }
    }

    private Growth growth(Map<Owner, CacheMessage.ShardReport> nodes) {
        return new Growth(ring, terms, nodes, workloads.readsPerSecond());
    }

    private void answerSurveys(long now) {
        List<Asker> ready = askers.stream()
                .filter(asker -> now >= asker.deadline() || haveAllAnswered(asker.orders()))
                .toList();
        askers.removeAll(ready);
        ready.forEach(
                asker -> effects.send(asker.node(), new CacheMessage.CacheSurveyed(asker.id(), site, standing())));
    }

    private boolean haveAllAnswered(long number) {
        return !ring.arcs().isEmpty()
                && roster.seats().stream()
                        .allMatch(seat -> seat.report.orders() >= number
                                && (seat.report.role() != CacheMessage.Role.STORAGE
                                        || workloads.haveAnswered(seat.owner().node(), number)));
    }

    private SiteCache standing() {
        List<SiteCache.Node> nodes = new ArrayList<>();
        Map<Long, SharedCache.Use> uses = new TreeMap<>();
        roster.reports().forEach((owner, report) -> {
            if (ring.owners().contains(owner)) {
                Map<Long, SharedCache.Use> tenants = report.load().tenants();
                tenants.forEach((tenant, use) -> uses.merge(tenant, use, SharedCache.Use::plus));
                nodes.add(new SiteCache.Node(
                        owner.node(),
                        report.role(),
                        ring.shareOf(owner),
                        report.load().entries(),
                        tenants.values().stream()
                                .mapToLong(SharedCache.Use::usedBytes)
                                .sum()));
            }
        });
        return new SiteCache(
                nodes, fleet.launching(), ring.move() != null, workloads.isMeasured(), workloads.shares(uses));
    }
}
