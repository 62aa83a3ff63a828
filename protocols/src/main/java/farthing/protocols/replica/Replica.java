package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.List;

/** One node's replica of every group that it holds. It writes first, and replies only from what has been synced. */
public final class Replica {
    /** How often {@link #tick} should be called. */
    public static final Duration TICK = Duration.ofMillis(500);

    /** What a replica asks of its surroundings. None of these may call back into it. */
    public interface Effects {
        void send(NodeId to, Reply reply);

        /** Makes all writes so far durable, then calls {@link Replica#synced} with the same number. */
        void sync(long write);

        /** Asks this node's proxy to bring a key's replicas up to date. */
        void repair(GroupId group, Key key, Replicas suspected);

        /** Asks this node's proxy to tell the other replicas that a spare copy is gone. */
        void dropped(StoreId store, Key key, Tag tag);

        /** The disk failed on a store. If a record is corrupt, the store has to be rebuilt from its peers. */
        void failed(StoreId store, StorageException failure);
    }

    private final Effects effects;
    private final SyncGate gate;
    private final Stores stores;
    private final RunningClock clock;
    private final Upkeep upkeep;
    private final Registers registers;
    private final Scrubber scrubber;

    /** Everything that the storage shows at this point must be durable. */
    public Replica(NodeId self, ReplicaStorage storage, UpkeepTimes times, long nowMillis, Effects effects) {
        this.effects = effects;
        this.gate = new SyncGate(effects);
        this.stores = new Stores(self, storage, gate);
        this.clock = new RunningClock(storage, nowMillis);
        this.upkeep = new Upkeep(storage, stores, effects, clock, times);
        this.registers = new Registers(storage, stores, upkeep, effects);
        this.scrubber = new Scrubber(storage, stores, registers, effects, times);
    }

    public void receive(NodeId from, Request request) {
        if (gate.isFull()) {
            return;
        }
        Answer answer = answer(request);
        if (request.id() == Request.NO_REPLY) {
            return;
        }
        Reply reply = new Reply(request.id(), request.store().group(), answer, request.purpose());
        if (answer instanceof Answer.Refused || answer instanceof Answer.Failed) {
            effects.send(from, reply);
        } else if (request.command() instanceof Command.OnKey command) {
            gate.replyAbout(command.key(), from, reply);
        } else {
            gate.replyAboutAllKeys(from, reply);
        }
    }

    public void synced(long write) {
        gate.synced(write);
    }

    /** The groups that this replica has ever been asked about. */
    public List<GroupId> groups() {
        return stores.groups();
    }

    /**
     * Takes a view as the fence of a group that it knows, and drops the stores that the view has left behind.
     *
     * @throws StorageException if the disk fails
     */
    public void learn(GroupId group, View view) {
        if (stores.fence(group) != null) {
            stores.raiseFence(group, view);
        }
    }

    /**
     * Does a little upkeep and scrubbing.
     *
     * @throws StorageException if the disk fails
     */
    public void tick(long nowMillis) {
        clock.advance(nowMillis);
        scrubber.run(clock.millis());
        upkeep.run();
    }

    private Answer answer(Request request) {
        GroupId group = request.store().group();
        try {
            if (request.view() != null) {
                stores.raiseFence(group, request.view());
            }
            View fence = stores.fence(group);
            if (fence != null && fence.epoch() > request.epoch()) {
                return new Answer.Refused(fence);
            }
            Seat seat = fence == null || fence.epoch() < request.epoch() ? null : stores.seat(request.store());
            return seat == null
                    ? new Answer.Failed(StorageException.Kind.FAILED)
                    : registers.execute(seat, request.command());
        } catch (StorageException failure) {
            effects.failed(request.store(), failure);
            return new Answer.Failed(failure.kind());
        }
    }
}
