package farthing.actors.replica;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.actors.TestNodes;
import farthing.actors.node.Tuning;
import farthing.actors.proxy.ProxyActor;
import farthing.persistence.objects.ObjectDisk;
import farthing.persistence.objects.RocksObjectDisk;
import farthing.persistence.tiers.TierFolders;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The replica's actor on a real RocksDB, whose syncs the test lets through one by one. */
class ReplicaDurabilityTest {
    private static final StoreId STORE = new StoreId(new GroupId(1, 0), 1);
    private static final Bytes VALUE = Bytes.utf8("value");
    private static final Version VERSION =
            new Version(new Tag(1, new NodeId(1), 1, 1), ObjectInfo.of(VALUE, "etag", 0, Map.of()));

    private final TestNodes cluster = new TestNodes();
    private final TestNodes.Parts node = cluster.nodes.get(0);
    private final View view =
            new View.Stable(1, new Placement(1, new Layout.Abd(List.of("a"), 1, 1), List.of(node.id()), Map.of()));
    private final TestProbe<Reply> replies = cluster.kit.createTestProbe();
    private final Semaphore syncsAllowed = new Semaphore(0);
    private final AtomicInteger syncs = new AtomicInteger();
    private RocksObjectDisk disk;

    @BeforeEach
    void start(@TempDir Path folder) {
        disk = RocksObjectDisk.open(TierFolders.plain(folder), true, new RocksObjectDisk.Sizes(16 << 20, 0));
        ObjectDisk gated = (ObjectDisk) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ObjectDisk.class}, (self, method, arguments) -> {
                    if (method.getName().equals("sync")) {
                        syncsAllowed.acquire();
                        syncs.incrementAndGet();
                    }
                    return method.invoke(disk, arguments);
                });
        ActorRef<ProxyActor.Command> proxy =
                cluster.kit.<ProxyActor.Command>createTestProbe().ref();
        ReplicaActor.start(
                node.spawner(),
                new ReplicaActor.Parts(node.state(), node.link(), proxy, gated, Tuning.DEFAULT.upkeep()));
        node.link().subscribe(Reply.class, delivery -> replies.ref().tell(delivery.open()));
    }

    @AfterEach
    void stop() {
        syncsAllowed.release(1_000);
        cluster.close();
        disk.close();
    }

    @Test
    void noReplyLeavesBeforeItsSyncAndWritesShareOne() {
        send(1, new Command.QueryCounter(Key.of("other")));
        expectNoReplyYet();
        syncsAllowed.release();
        assertThat(replies.receiveMessage(TestNodes.PATIENCE).id())
                .as("the reply that shows the fence")
                .isOne();

        send(2, store("first"));
        IntStream.range(3, 23).forEach(id -> send(id, store("key" + id)));
        send(23, new Command.Query(Key.of("key3"), true, Tag.ZERO));
        send(24, new Command.ListKeys(Key.EMPTY, Key.EMPTY, 100, true));
        expectNoReplyYet();

        syncsAllowed.release();
        assertThat(replies.receiveMessage(TestNodes.PATIENCE).id())
                .as("the only write made before that sync began")
                .isEqualTo(2);
        expectNoReplyYet();

        syncsAllowed.release();
        assertThat(replies.receiveSeveralMessages(22, TestNodes.PATIENCE))
                .extracting(Reply::id)
                .containsExactlyElementsOf(LongStream.rangeClosed(3, 24).boxed().toList());
        assertThat(syncs).hasValue(3);
    }

    /** A stale request is refused at once, so any reply that had been let out would come before the refusal. */
    private void expectNoReplyYet() {
        node.link().send(node.id(), new Request(99, STORE, 0, null, new Command.QueryCounter(Key.of("other"))));
        assertThat(replies.receiveMessage(TestNodes.PATIENCE).answer()).isEqualTo(new Answer.Refused(view));
    }

    private void send(long id, Command command) {
        node.link().send(node.id(), new Request(id, STORE, 1, view, command));
    }

    private static Command store(String key) {
        return new Command.Store(Key.of(key), VERSION, Payload.of(VALUE));
    }
}
