package farthing.protocols.simulation;

import farthing.protocols.journal.MemoryVoteStore;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A machine: its disks, which last, and the process on it, which may crash or be paused. */
final class Host implements Peers {
    final int index;
    final NodeId id;
    final String site;
    final MemoryStorage disk = new MemoryStorage();
    final MemoryVoteStore votes = new MemoryVoteStore();

    /** The views that a restarted proxy begins with, however old they are. */
    final Map<GroupId, View> savedViews = new TreeMap<>();

    /** The requests of all its processes, by id. */
    final Map<Long, Asked> asked = new HashMap<>();

    /** Peers of which the failure detector says the opposite of the truth. */
    final Set<NodeId> misjudged = new HashSet<>();

    private final Cluster cluster;
    private final String name;
    private final List<Runnable> backlog = new ArrayList<>();
    private NodeProcess process;
    private long boots;
    private boolean paused;

    Host(Cluster cluster, int index, String site) {
        this.cluster = cluster;
        this.index = index;
        this.id = new NodeId(index + 1L);
        this.site = site;
        this.name = site + (index + 1);
        disk.failWhen(() -> cluster.strikes(Fault.DISK_ERROR, 100));
        disk.beforeEachChange(change -> {
            cluster.audit.changing(this, change);
            cluster.coverage.changing(disk.visible(), change);
        });
    }

    /** Null while the host is down. */
    NodeProcess process() {
        return process;
    }

    boolean isAwake() {
        return process != null && !paused;
    }

    void start() {
        if (process == null) {
            cluster.log("starts", this, boots + 1);
            process = new NodeProcess(cluster, this, ++boots);
            process.start();
        }
    }

    void crash() {
        int lost = cluster.dice.oneIn(2) ? disk.unsyncedWrites() : cluster.dice.between(0, disk.unsyncedWrites());
        if (lost > 0) {
            cluster.coverage.reach(Milestone.UNSYNCED_WRITES_LOST);
        }
        cluster.log("crashes and loses writes:", this, lost);
        disk.crash(lost);
        process = null;
        paused = false;
        backlog.clear();
    }

    void pause() {
        paused = true;
    }

    /** What arrived during the pause is handled in any order. */
    void resume() {
        paused = false;
        backlog.forEach(action -> cluster.scheduler.after(cluster.dice.between(0, 3), () -> whenAwake(action)));
        backlog.clear();
    }

    /** Runs the action now, or after the pause, or never if the host is down. */
    void whenAwake(Runnable action) {
        if (paused) {
            backlog.add(action);
        } else if (process != null) {
            NodeProcess running = process;
            action.run();
            running.keepTicking();
        }
    }

    @Override
    public boolean isUp(NodeId node) {
        Host peer = cluster.host(node);
        boolean heard = peer.isAwake() && !cluster.network.isCut(peer, this);
        return node.equals(id) || heard != misjudged.contains(node);
    }

    @Override
    public Duration roundTrip(NodeId node) {
        return Duration.ofMillis(2L * cluster.network.latencyMillis(this, cluster.host(node)));
    }

    @Override
    public String toString() {
        return name;
    }
}
