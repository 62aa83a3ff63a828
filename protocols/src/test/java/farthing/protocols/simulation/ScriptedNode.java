package farthing.protocols.simulation;

import static farthing.protocols.simulation.Script.GROUP;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.proxy.Proxy;
import farthing.protocols.proxy.ProxyLimits;
import farthing.protocols.proxy.Swept;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.replica.Replica;
import farthing.protocols.replica.UpkeepTimes;
import farthing.protocols.simulation.Script.Exchange;
import farthing.protocols.upload.ProxiedRegisters;
import farthing.protocols.upload.Task;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A node of a {@link Script}. Its requests wait until they are exchanged; its replica syncs and answers at once. */
public final class ScriptedNode implements Peers, Replica.Effects {
    static final Peers ALL_UP = new Peers() {
        @Override
        public boolean isUp(NodeId node) {
            return true;
        }

        @Override
        public Duration roundTrip(NodeId node) {
            return Duration.ZERO;
        }
    };

    private static final int MAX_ROUNDS_AT_ONCE = 1_000;
    private static final int PAGE_KEYS = 2;
    private static final ProxyLimits LIMITS = new ProxyLimits(Duration.ofSeconds(8), 100, 1 << 20, PAGE_KEYS, 1 << 30);
    private static final UpkeepTimes TIMES =
            new UpkeepTimes(Duration.ofSeconds(2), Script.GRACE, Duration.ofSeconds(30));

    public final MemoryStorage disk = new MemoryStorage();
    Proxy proxy;
    Replica replica;

    private final Script script;
    private final char name;
    private final View firstView;
    private final List<Exchange> outbox = new ArrayList<>();
    private final Deque<Runnable> effects = new ArrayDeque<>();
    private final Deque<Runnable> repairs = new ArrayDeque<>();
    private Reply lastReply;
    private String reachable = Script.EVERYONE;
    private boolean stopped;
    private long boots;

    ScriptedNode(Script script, char name, View firstView) {
        this.script = script;
        this.name = name;
        this.firstView = firstView;
        restart();
    }

    /** From now on the other nodes seem down to this one, and its requests to them are lost. */
    public ScriptedNode reaching(String names) {
        reachable = names;
        return this;
    }

    public void stop() {
        stopped = true;
    }

    public void resume() {
        stopped = false;
    }

    /** Ends this node's operations and loses their messages. Its proxy knows only the first view again. */
    public void restart() {
        stopped = false;
        outbox.clear();
        repairs.clear();
        proxy = new Proxy(Script.id(name), String.valueOf(name), ++boots, this, LIMITS, this::enqueue);
        proxy.learn(GROUP, firstView);
        replica = new Replica(Script.id(name), disk, TIMES, script.now, this);
    }

    public void loseRequestsTo(String names) {
        outbox.removeIf(waiting -> names.indexOf(waiting.to()) >= 0);
    }

    /** Delivers all the requests that are waiting now, and their replies: one round. */
    public ScriptedNode exchange() {
        return exchangeWith(Script.EVERYONE);
    }

    public ScriptedNode exchangeWith(String names) {
        List<Exchange> chosen = outbox.stream()
                .filter(waiting -> names.indexOf(waiting.to()) >= 0)
                .toList();
        loseRequestsTo(names);
        for (Exchange exchange : chosen) {
            Reply reply = script.at(exchange.to()).serve(name, exchange.request());
            script.delivered.add(
                    new Exchange(name, exchange.to(), exchange.request(), reply == null ? null : reply.answer()));
            if (reply != null) {
                proxy.receive(Script.id(exchange.to()), reply, script.now);
            }
        }
        return this;
    }

    public Call<Version> startPut(String key, String text) {
        Bytes value = Bytes.utf8(text);
        return start(call ->
                proxy.put(GROUP, Key.of(key), ObjectInfo.of(value, text, 0, Map.of()), value, script.now, call));
    }

    public Call<Version> startDelete(String key) {
        return start(call -> proxy.delete(GROUP, Key.of(key), script.now, call));
    }

    public Call<Found> startGet(String key) {
        return startGet(key, Found.NOTHING);
    }

    public Call<Found> startGet(String key, Found held) {
        return start(call -> proxy.get(GROUP, Key.of(key), held, script.now, call));
    }

    public Version put(String key, String text) {
        return startPut(key, text).finish();
    }

    public Version delete(String key) {
        return startDelete(key).finish();
    }

    /** The key's text, or null if it is absent. */
    public String get(String key) {
        Bytes value = startGet(key).finish().value();
        return value == null ? null : value.asUtf8();
    }

    /** The key's ETag, which is its text. */
    public String head(String key) {
        Call<Found> head = start(call -> proxy.head(GROUP, Key.of(key), script.now, call));
        return head.finish().version().info().etag();
    }

    /** Each key's ETag. */
    public Map<String, String> list() {
        Call<Listed> list = start(call -> proxy.list(GROUP.bucket(), 1, Key.EMPTY, Key.EMPTY, 1_000, script.now, call));
        Map<String, String> etags = new TreeMap<>();
        list.finish().objects().forEach((key, info) -> etags.put(key.toString(), info.etag()));
        return etags;
    }

    public boolean checkEmpty(View.Closed view) {
        Call<Boolean> check = start(call -> proxy.checkEmpty(GROUP, view, script.now, call));
        return check.finish();
    }

    public ProxiedRegisters registers() {
        return new ProxiedRegisters(proxy, Manner.LOCAL, GROUP.bucket(), 1, () -> script.now);
    }

    public <T> T run(Task<T> task) {
        Call<T> call = start(task::start);
        return call.finish();
    }

    /** What this replica has of a key in the group's first store. */
    public KeyRecord record(String key) {
        return disk.visible().record(new StoreId(GROUP, 1), Key.of(key));
    }

    public void corruptPayload(String key) {
        assertThat(disk.corruptPayload(new StoreId(GROUP, 1), Key.of(key))).isTrue();
    }

    public boolean hasIntactPayload(String key) {
        return disk.visible().hasIntactPayload(new StoreId(GROUP, 1), Key.of(key));
    }

    public Call<Swept> startSweep(View.Moving view, Key after) {
        return start(call -> proxy.sweep(GROUP, view, after, script.now, call));
    }

    Swept sweep(View.Moving view, Key after) {
        Call<Swept> page = startSweep(view, after);
        return page.finish();
    }

    void runUntil(BooleanSupplier done) {
        long deadline = script.now + 2 * LIMITS.deadline().toMillis();
        drain();
        while (!done.getAsBoolean()) {
            assertThat(script.now).as("the time without an answer").isLessThan(deadline);
            script.now += Proxy.TICK.toMillis();
            proxy.tick(script.now);
            drain();
        }
    }

    void workInBackground() {
        if (!stopped) {
            replica.tick(script.now);
            while (!repairs.isEmpty()) {
                repairs.remove().run();
            }
            proxy.tick(script.now);
            drain();
        }
    }

    @Override
    public boolean isUp(NodeId node) {
        char peer = (char) node.value();
        return reachable.indexOf(peer) >= 0 && !script.at(peer).stopped;
    }

    @Override
    public Duration roundTrip(NodeId node) {
        return Duration.ofMillis(10 * Math.abs(node.value() - name));
    }

    @Override
    public void send(NodeId to, Reply reply) {
        lastReply = reply;
    }

    @Override
    public void sync(long write) {
        effects.add(() -> {
            disk.syncUpTo(disk.writes());
            replica.synced(write);
        });
    }

    @Override
    public void dropped(StoreId store, Key key, Tag tag) {
        repairs.add(() -> proxy.dropped(store, key, tag, script.now));
    }

    @Override
    public void repair(GroupId group, Key key, Replicas suspected) {
        repairs.add(() -> proxy.repair(group, key, suspected, script.now));
    }

    @Override
    public void failed(StoreId store, StorageException failure) {
        throw failure;
    }

    private <T> Call<T> start(Consumer<Consumer<Outcome<T>>> operation) {
        Call<T> call = new Call<>(this);
        operation.accept(call);
        return call;
    }

    private void enqueue(NodeId to, Request request) {
        if (isUp(to)) {
            outbox.add(new Exchange(name, (char) to.value(), request, null));
        }
    }

    private void drain() {
        for (int rounds = 0; !outbox.isEmpty(); rounds++) {
            if (rounds == MAX_ROUNDS_AT_ONCE) {
                throw new AssertionError("the proxy never stops asking: " + outbox);
            }
            exchange();
        }
    }

    private Reply serve(char from, Request request) {
        lastReply = null;
        replica.receive(Script.id(from), request);
        while (!effects.isEmpty()) {
            effects.remove().run();
        }
        return lastReply;
    }
}
