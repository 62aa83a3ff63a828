package farthing.protocols.simulation;

import farthing.protocols.replica.ReplicaStorage.Room;
import farthing.protocols.simulation.DiskImage.RecordId;
import farthing.protocols.view.GroupId;
import java.util.ArrayList;
import java.util.List;

/** Strikes the cluster with the faults that last a while, and with moves. Faults of single messages are the network's. */
final class Storm {
    private static final int MAX_OUTAGE_MILLIS = 2_500;
    private static final List<Fault> LASTING = List.of(
            Fault.SLOW_LINKS,
            Fault.PARTITION,
            Fault.ONE_WAY_PARTITION,
            Fault.CRASH,
            Fault.PAUSE,
            Fault.WRONG_SUSPICION,
            Fault.FULL_DISK,
            Fault.CORRUPT_PAYLOAD,
            Fault.CORRUPT_RECORD,
            Fault.MANAGER_CRASH,
            Fault.SECOND_MANAGER,
            Fault.VOTER_CHANGE,
            Fault.CLOSING);

    private final Cluster cluster;
    private final Dice dice;
    private final List<Fault> enabled;

    /** Damage stays on one disk, which is what every layout of such a run tolerates. */
    private final Host damaged;

    private long settledSince;

    Storm(Cluster cluster) {
        this.cluster = cluster;
        this.dice = cluster.dice;
        this.enabled = LASTING.stream().filter(cluster.scenario::has).toList();
        this.damaged = dice.pick(cluster.hosts);
    }

    void strike() {
        cluster.managers.ensureRunning();
        if (cluster.scenario.moves() && mayMove() && dice.oneIn(3)) {
            cluster.owner.move();
            settledSince = Long.MAX_VALUE;
        }
        if (!enabled.isEmpty() && dice.oneIn(2)) {
            Fault fault = dice.pick(enabled);
            Host host = dice.pick(cluster.hosts);
            cluster.log(fault.name(), host, "strikes");
            if (inflict(fault, host)) {
                cluster.coverage.reach(fault);
            }
        }
    }

    /** Ends every fault except damage to disks, which the cluster has to mend by itself. */
    void end() {
        cluster.storm = false;
        for (Host host : cluster.hosts) {
            host.resume();
            host.start();
            host.misjudged.clear();
            host.disk.setRoom(Room.PLENTY);
        }
        cluster.scenario.groupIds().forEach(cluster.managers::stopCopies);
        cluster.managers.ensureRunning();
        cluster.owner.announceAll();
    }

    /** Takes a host away until the next {@link #end}, which may be longer than the grace period. */
    void maySidelineAHost() {
        Host host = dice.pick(cluster.hosts);
        if (cluster.scenario.has(Fault.CRASH) && dice.oneIn(3)) {
            host.crash();
        } else if (cluster.scenario.has(Fault.PAUSE) && dice.oneIn(3)) {
            host.pause();
        }
    }

    /** A fault-free run counts the rounds that one move adds, so no request may meet two. */
    private boolean mayMove() {
        long now = cluster.scheduler.now();
        settledSince = cluster.owner.isSettled() ? Math.min(settledSince, now) : Long.MAX_VALUE;
        return cluster.scenario.variant() != Variant.FAULT_FREE
                || settledSince < now - 20L * cluster.scenario.maxLatencyMillis();
    }

    private boolean inflict(Fault fault, Host host) {
        GroupId group = dice.pick(cluster.scenario.groupIds());
        switch (fault) {
            case SLOW_LINKS -> cluster.network.redrawSlowLinks();
            case PARTITION, ONE_WAY_PARTITION -> partition(fault == Fault.PARTITION);
            case CRASH -> (dice.oneIn(8) ? cluster.hosts : List.of(host)).forEach(this::crash);
            case PAUSE -> {
                if (!host.isAwake()) {
                    return false;
                }
                host.pause();
                afterOutage(host::resume);
            }
            case WRONG_SUSPICION -> {
                dice.pickSome(cluster.hosts).forEach(peer -> host.misjudged.add(peer.id));
                afterOutage(host.misjudged::clear);
            }
            case FULL_DISK -> dice.pickSome(cluster.hosts).forEach(this::fillDisk);
            case CORRUPT_PAYLOAD, CORRUPT_RECORD -> {
                return damage(fault);
            }
            case MANAGER_CRASH -> cluster.managers.stopCopies(group);
            case SECOND_MANAGER -> cluster.managers.startCopy(group);
            case VOTER_CHANGE ->
                host.whenAwake(() -> host.process()
                        .journal
                        .replaceVoters(cluster.someVoters(), host.process().now(), result -> {}));
            case CLOSING -> cluster.owner.setClosing(true);
            default -> throw new IllegalArgumentException(fault + " does not last");
        }
        return true;
    }

    private void partition(boolean bothWays) {
        List<Host> island = dice.pick(cluster.hosts, dice.between(1, cluster.hosts.size() - 1));
        int millis = dice.between(50, MAX_OUTAGE_MILLIS);
        for (Host inside : island) {
            for (Host outside : cluster.hosts) {
                if (!island.contains(outside)) {
                    cluster.network.cut(inside, outside, millis);
                    if (bothWays) {
                        cluster.network.cut(outside, inside, millis);
                    }
                }
            }
        }
    }

    private void crash(Host host) {
        if (host.process() != null) {
            host.crash();
            afterOutage(host::start);
        }
    }

    private void fillDisk(Host host) {
        host.disk.setRoom(dice.oneIn(2) ? Room.LOW : Room.NONE);
        afterOutage(() -> host.disk.setRoom(Room.PLENTY));
    }

    private boolean damage(Fault fault) {
        DiskImage disk = damaged.disk.visible();
        List<RecordId> records = new ArrayList<>();
        disk.records.forEach((store, keys) -> keys.keySet().forEach(key -> records.add(new RecordId(store, key))));
        if (records.isEmpty()) {
            return false;
        }
        RecordId record = dice.pick(records);
        cluster.log("is damaged at", damaged, record);
        if (fault == Fault.CORRUPT_PAYLOAD) {
            return damaged.disk.corruptPayload(record.store(), record.key());
        }
        damaged.disk.corruptRecord(record.store(), record.key());
        return true;
    }

    private void afterOutage(Runnable recovery) {
        cluster.scheduler.after(dice.between(1, dice.oneIn(2) ? 100 : MAX_OUTAGE_MILLIS), recovery);
    }
}
