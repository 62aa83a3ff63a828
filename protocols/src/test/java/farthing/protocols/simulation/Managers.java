package farthing.protocols.simulation;

import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalEntry;
import farthing.protocols.placement.GroupState;
import farthing.protocols.view.GroupId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Starts and stops the copies of each group's manager, and keeps the states that their journal entries stand for. */
final class Managers {
    private record JournalSlot(GroupId group, long sequence) {}

    private final Cluster cluster;
    private final List<ManagerCopy> copies = new ArrayList<>();
    private final List<GroupState> proposed = new ArrayList<>();
    private final Map<JournalSlot, GroupState> chosen = new HashMap<>();

    Managers(Cluster cluster) {
        this.cluster = cluster;
    }

    /** Gives each group that has no running copy a new one. */
    void ensureRunning() {
        copies.removeIf(copy -> !copy.isRunning());
        for (GroupId group : cluster.scenario.groupIds()) {
            if (copies.stream().noneMatch(copy -> copy.group.equals(group))) {
                startCopy(group);
            }
        }
    }

    void startCopy(GroupId group) {
        Host host = cluster.dice.pick(cluster.hosts);
        if (host.isAwake()) {
            ManagerCopy copy = new ManagerCopy(cluster, host.process(), group);
            copies.add(copy);
            copy.start();
        }
    }

    void stopCopies(GroupId group) {
        copies.stream().filter(copy -> copy.group.equals(group)).forEach(ManagerCopy::stop);
    }

    Bytes encode(GroupState state) {
        proposed.add(state);
        return Bytes.utf8(Integer.toString(proposed.size() - 1));
    }

    /** The state in an entry that the journal says was chosen. */
    GroupState decodeChosen(GroupId group, JournalEntry entry) {
        GroupState state = proposed.get(Integer.parseInt(entry.bytes().asUtf8()));
        GroupState earlier = chosen.putIfAbsent(new JournalSlot(group, entry.sequence()), state);
        Invariant.ONE_STATE_A_JOURNAL_SLOT.check(
                state.sequence() == entry.sequence() && (earlier == null || earlier.equals(state)), state);
        cluster.audit.decided(group, state.view());
        return state;
    }
}
