package farthing.protocols.replica;

import static farthing.protocols.simulation.Script.abd;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Command;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.simulation.MemoryStorage;
import farthing.protocols.simulation.Script;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A replica answers only from what is on disk. */
class SyncTest implements Replica.Effects {
    private static final Placement PLACEMENT = abd("abc", 2, 2);
    private static final NodeId SELF = PLACEMENT.nodes().get(0);
    private static final View FIRST = new View.Stable(1, PLACEMENT);
    private static final Key KEY = Key.of("key");

    private final List<Long> answered = new ArrayList<>();
    private final List<Long> syncs = new ArrayList<>();
    private final Replica replica = new Replica(
            SELF,
            new MemoryStorage(),
            new UpkeepTimes(Duration.ofSeconds(2), Script.GRACE, Duration.ofHours(1)),
            0,
            this);

    @BeforeEach
    void fence() {
        ask(100, FIRST, new Command.QueryCounter(KEY));
        finishSync();
        answered.clear();
    }

    @Test
    void aWriteAndTheReadsThatSeeItWaitForItsSync() {
        ask(1, FIRST, store(KEY));
        ask(2, FIRST, new Command.Query(KEY, true, Tag.ZERO));
        ask(3, FIRST, new Command.QueryCounter(KEY));
        ask(4, FIRST, new Command.ListKeys(Key.EMPTY, Key.EMPTY, 10, true));
        ask(5, FIRST, store(KEY));
        assertThat(answered).isEmpty();

        finishSync();
        assertThat(answered).contains(1L, 2L, 3L, 4L).doesNotContain(5L);
        finishSync();
        assertThat(answered).contains(5L);
    }

    @Test
    void aReadOfAnotherKeyDoesNotWait() {
        ask(1, FIRST, store(KEY));
        ask(2, FIRST, new Command.Query(Key.of("other"), true, Tag.ZERO));

        assertThat(answered).containsExactly(2L);
    }

    @Test
    void aQueryThatRaisesTheFenceWaitsForItsSync() {
        ask(1, new View.Closed(2, PLACEMENT), new Command.Query(KEY, false, Tag.ZERO));
        assertThat(answered).isEmpty();

        finishSync();
        assertThat(answered).containsExactly(1L);
    }

    @Test
    void aQueryWaitsForAFenceThatWasOnlyAnnounced() {
        View closed = new View.Closed(2, PLACEMENT);
        replica.learn(Script.GROUP, closed);
        ask(1, closed, new Command.Query(KEY, false, Tag.ZERO));
        assertThat(answered).isEmpty();

        finishSync();
        assertThat(answered).containsExactly(1L);
    }

    @Test
    void writesThatArriveDuringASyncShareTheNext() {
        for (int id = 1; id <= 50; id++) {
            ask(id, FIRST, store(Key.of("key " + id)));
        }

        finishSync();
        assertThat(answered).containsExactly(1L);
        finishSync();
        assertThat(answered).hasSize(50);
        assertThat(syncs).isEmpty();
    }

    @Override
    public void send(NodeId to, Reply reply) {
        answered.add(reply.id());
    }

    @Override
    public void sync(long write) {
        syncs.add(write);
    }

    @Override
    public void repair(GroupId group, Key key, Replicas suspected) {
        throw new AssertionError("nothing needs repair");
    }

    @Override
    public void failed(StoreId store, StorageException failure) {
        throw failure;
    }

    private void ask(long id, View view, Command command) {
        replica.receive(SELF, new Request(id, new StoreId(Script.GROUP, 1), view.epoch(), view, command));
    }

    private void finishSync() {
        assertThat(syncs).hasSize(1);
        replica.synced(syncs.remove(0));
    }

    private static Command store(Key key) {
        Bytes value = Bytes.utf8("value");
        Version version = new Version(new Tag(1, SELF, 1, 1), ObjectInfo.of(value, "etag", 0, Map.of()));
        return new Command.Store(key, version, Payload.of(value));
    }

    @Override
    public void dropped(StoreId store, Key key, Tag tag) {}
}
