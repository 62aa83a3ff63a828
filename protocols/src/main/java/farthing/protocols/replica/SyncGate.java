package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Reply;
import farthing.protocols.view.GroupId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds each reply back until all that it may reveal is on disk. One sync runs at a time, and everything written
 * meanwhile shares the next.
 */
final class SyncGate {
    private static final int MAX_WAITING_REPLIES = 16_384;
    private static final long MAX_WAITING_BYTES = 64 << 20;
    private static final int MAX_UNSYNCED_WRITES = 4_096;

    private record KeyInGroup(GroupId group, Key key) {}

    private record Waiting(long write, NodeId to, Reply reply) {}

    private final Replica.Effects effects;
    private final Map<GroupId, Long> groupWrites = new HashMap<>();
    private final Map<KeyInGroup, Long> keyWrites = new HashMap<>();
    private List<Waiting> waiting = new ArrayList<>();
    private long waitingBytes;
    private long written;
    private long synced;
    private boolean syncing;

    SyncGate(Replica.Effects effects) {
        this.effects = effects;
    }

    /** Notes a write that every reply about the group depends on. */
    void wrote(GroupId group) {
        groupWrites.put(group, ++written);
        syncIfNeeded();
    }

    void wrote(GroupId group, Key key) {
        keyWrites.put(new KeyInGroup(group, key), ++written);
        syncIfNeeded();
    }

    boolean isFull() {
        return waiting.size() >= MAX_WAITING_REPLIES || waitingBytes >= MAX_WAITING_BYTES;
    }

    void replyAbout(Key key, NodeId to, Reply reply) {
        long write = Math.max(
                groupWrites.getOrDefault(reply.group(), 0L),
                keyWrites.getOrDefault(new KeyInGroup(reply.group(), key), 0L));
        replyAfter(write, to, reply);
    }

    void replyAboutAllKeys(NodeId to, Reply reply) {
        replyAfter(written, to, reply);
    }

    void synced(long write) {
        syncing = false;
        synced = write;
        groupWrites.values().removeIf(last -> last <= write);
        keyWrites.values().removeIf(last -> last <= write);
        List<Waiting> released = waiting;
        waiting = new ArrayList<>();
        waitingBytes = 0;
        released.forEach(held -> replyAfter(held.write(), held.to(), held.reply()));
    }

    private void replyAfter(long write, NodeId to, Reply reply) {
        if (write <= synced) {
            effects.send(to, reply);
        } else {
            waiting.add(new Waiting(write, to, reply));
            waitingBytes += reply.payloadBytes();
            syncIfNeeded();
        }
    }

    private void syncIfNeeded() {
        if (!syncing && (!waiting.isEmpty() || written - synced >= MAX_UNSYNCED_WRITES)) {
            syncing = true;
            effects.sync(written);
        }
    }
}
