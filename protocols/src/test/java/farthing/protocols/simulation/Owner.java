package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Group;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.layout.Routing;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.GroupState.Emptiness;
import farthing.protocols.placement.Target;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Stands in for the bucket's owner and the directory: sets targets, hears from managers, and announces views. */
final class Owner {
    private final Cluster cluster;
    private final Dice dice;
    private final RandomLayouts layouts;
    private final Map<GroupId, Group> groups = new TreeMap<>();
    private Layout layout;
    private Map<Key, Quorums> overrides;
    private Routing routing;
    private boolean mayDelete;
    private boolean deleted;

    Owner(Cluster cluster) {
        this.cluster = cluster;
        this.dice = cluster.dice;
        layouts = new RandomLayouts(dice, cluster.scenario);
        layout = layouts.any();
        routing = layouts.routing(layout);
        overrides = layouts.overrides(layout);
        for (GroupId id : cluster.scenario.groupIds()) {
            Target target = new Target(1, layout, nodes(List.of()), overrides, false, 0);
            GroupState first = GroupState.first(target);
            groups.put(id, new Group(target, first));
            cluster.audit.decided(id, first.view());
            cluster.hosts.forEach(host -> host.savedViews.put(id, first.view()));
        }
    }

    Group group(GroupId id) {
        return groups.get(id);
    }

    View view(GroupId id) {
        return deleted ? new View.Gone() : groups.get(id).state().view();
    }

    boolean isDeleted() {
        return deleted;
    }

    boolean isSettled() {
        return deleted || groups.values().stream().allMatch(Group::isSettled);
    }

    /** Until this is called, even an empty bucket is opened again, so that its clients have something to work on. */
    void allowDeletion() {
        mayDelete = true;
    }

    void move() {
        if (isClosing()) {
            return;
        }
        List<String> sites = layout.sites();
        layout = layouts.after(layout);
        routing = layouts.routing(layout);
        overrides = cluster.scenario.isTuned() && layout.sites().equals(sites)
                ? layouts.retuned(layout, overrides)
                : layouts.overrides(layout);
        for (GroupId id : cluster.scenario.groupIds()) {
            Target old = groups.get(id).target();
            cluster.coverage.reachIf(view(id) instanceof View.Moving, Milestone.MOVE_WAITS_ITS_TURN);
            aim(id, new Target(old.revision() + 1, layout, nodes(old.nodes()), overrides, false, old.damagedStore()));
        }
    }

    void setClosing(boolean closing) {
        for (GroupId id : cluster.scenario.groupIds()) {
            Target old = groups.get(id).target();
            if (old.closing() != closing) {
                aim(
                        id,
                        new Target(
                                old.revision() + 1,
                                old.layout(),
                                old.nodes(),
                                old.overrides(),
                                closing,
                                old.damagedStore()));
            }
        }
    }

    void rebuild(StoreId store) {
        Target old = groups.get(store.group()).target();
        if (store.store() > old.damagedStore()) {
            aim(
                    store.group(),
                    new Target(
                            old.revision() + 1,
                            old.layout(),
                            old.nodes(),
                            old.overrides(),
                            old.closing(),
                            store.store()));
        }
    }

    void report(GroupId id, GroupState state) {
        Group before = groups.get(id);
        if (deleted || state.sequence() <= before.state().sequence()) {
            return;
        }
        groups.put(id, new Group(before.target(), state));
        if (state.view().epoch() > before.state().view().epoch()) {
            if (state.view() instanceof View.Moving moving) {
                cluster.coverage.moving(moving, before.target().damagedStore());
                cluster.coverage.retuning(id, moving, cluster.scenario);
            }
            announce(id);
        }
        boolean empty = groups.values().stream().allMatch(group -> closedAndFound(group, Emptiness.EMPTY));
        if (empty && mayDelete) {
            cluster.coverage.reach(Milestone.BUCKET_DELETED);
            deleted = true;
            announceAll();
        } else if (empty || closedAndFound(groups.get(id), Emptiness.OCCUPIED)) {
            cluster.coverage.reach(Milestone.BUCKET_REOPENED);
            setClosing(false);
        }
    }

    void announceAll() {
        groups.keySet().forEach(this::announce);
    }

    private void announce(GroupId id) {
        View view = view(id);
        Routing planned = routing;
        for (Host host : cluster.hosts) {
            NodeProcess process = host.process();
            if (process != null && !cluster.strikes(Fault.MISSED_ANNOUNCEMENT, dice.between(1, 2))) {
                process.later(
                        dice.between(1, 4 * cluster.scenario.maxLatencyMillis()),
                        () -> process.learn(id, view, planned));
            }
        }
    }

    private void aim(GroupId id, Target target) {
        if (!deleted) {
            cluster.log("is aimed at", id, target);
            groups.put(id, new Group(target, groups.get(id).state()));
        }
    }

    private boolean isClosing() {
        return groups.values().stream().anyMatch(group -> group.target().closing());
    }

    /** One node in each site of the layout, mostly the one that the group has there already. */
    private List<NodeId> nodes(List<NodeId> present) {
        List<NodeId> nodes = new ArrayList<>();
        for (String site : layout.sites()) {
            List<NodeId> local = cluster.hosts.stream()
                    .filter(host -> host.site.equals(site))
                    .map(host -> host.id)
                    .toList();
            nodes.add(local.stream()
                    .filter(node -> present.contains(node) && !dice.oneIn(cluster.scenario.isTuned() ? 50 : 8))
                    .findFirst()
                    .orElseGet(() -> dice.pick(local)));
        }
        return nodes;
    }

    private static boolean closedAndFound(Group group, Emptiness emptiness) {
        return group.target().closing()
                && group.state().revision() == group.target().revision()
                && group.state().view() instanceof View.Closed
                && group.state().progress().emptiness() == emptiness;
    }
}
