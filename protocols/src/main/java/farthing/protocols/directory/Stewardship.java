package farthing.protocols.directory;

import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.view.GroupId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Decides which managers this node wakes: those of the groups whose steward it is. */
public final class Stewardship {
    /** Well within the time after which an idle manager is stopped. */
    private static final long IDLE_REMINDER_MILLIS = 20_000;

    private static final long BUSY_REMINDER_MILLIS = 900;

    /** Spreads the journal reads of a node that has just taken over many groups. */
    private static final int MAX_IDLE_REMINDERS_AT_ONCE = 256;

    /** Far more than it takes a site to down a dead node and move its managers. */
    private static final int MAX_UNANSWERED = 25;

    private record Reminder(long revision, long at, int unanswered) {}

    private final NodeId self;
    private Map<GroupId, Reminder> reminders = new HashMap<>();

    public Stewardship(NodeId self) {
        this.self = self;
    }

    /** The groups to send to their managers now. To be called each second, and when the catalog changes. */
    public Map<GroupId, Group> due(Catalog catalog, Peers peers, long now) {
        Map<GroupId, Group> due = new TreeMap<>();
        Map<GroupId, Reminder> kept = new HashMap<>();
        int idle = 0;
        for (Bucket bucket : catalog.buckets().values()) {
            for (int index = 0; index < bucket.groups().size(); index++) {
                Group group = bucket.groups().get(index);
                if (!steward(catalog, group, peers).equals(Optional.of(self))) {
                    continue;
                }
                GroupId id = bucket.groupId(index);
                Reminder last = reminders.get(id);
                boolean busy =
                        !group.isSettled() || !runsHere(catalog, group) || (last != null && last.unanswered() > 0);
                boolean overdue = last == null
                        || last.revision() != group.target().revision()
                        || now - last.at() >= (busy ? BUSY_REMINDER_MILLIS : IDLE_REMINDER_MILLIS);
                if (overdue && (!group.isSettled() || idle++ < MAX_IDLE_REMINDERS_AT_ONCE)) {
                    due.put(id, group);
                    kept.put(
                            id, new Reminder(group.target().revision(), now, last == null ? 1 : last.unanswered() + 1));
                } else if (last != null) {
                    kept.put(id, last);
                }
            }
        }
        reminders = kept;
        return due;
    }

    public void answered(GroupId group) {
        reminders.computeIfPresent(group, (same, last) -> new Reminder(last.revision(), last.at(), 0));
    }

    /** Whether the site has stopped delivering to some manager. It counts reminders, so a pause of this node is harmless. */
    public boolean isIgnored() {
        return reminders.values().stream().anyMatch(last -> last.unanswered() > MAX_UNANSWERED);
    }

    /** The buckets whose background work falls to a node: those whose first group it is the steward of. */
    public static List<Bucket> bucketsOf(NodeId node, Catalog catalog, Peers peers) {
        return catalog.buckets().values().stream()
                .filter(bucket ->
                        steward(catalog, bucket.groups().get(0), peers).equals(Optional.of(node)))
                .toList();
    }

    /** The first node that is up in the group's first reachable site. */
    private static Optional<NodeId> steward(Catalog catalog, Group group, Peers peers) {
        // The catalog may still show a move whose old sites are gone for good, if the last report was lost.
        List<String> sites = new ArrayList<>();
        group.state()
                .view()
                .placements()
                .forEach(placement -> sites.addAll(placement.layout().sites()));
        sites.addAll(group.target().layout().sites());
        for (String site : sites) {
            for (NodeEntry node : catalog.nodes().values()) {
                if (node.status() != NodeEntry.Status.REMOVED
                        && node.member().site().equals(site)
                        && peers.isUp(node.id())) {
                    return Optional.of(node.id());
                }
            }
        }
        return Optional.empty();
    }

    private boolean runsHere(Catalog catalog, Group group) {
        NodeEntry manager = group.state().manager() == null
                ? null
                : catalog.nodes().get(group.state().manager());
        NodeEntry me = catalog.nodes().get(self);
        return manager != null
                && me != null
                && manager.member().site().equals(me.member().site());
    }
}
