package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.journal.JournalClient;
import farthing.protocols.journal.JournalMessage;
import farthing.protocols.journal.JournalMessage.ToClient;
import farthing.protocols.journal.JournalMessage.ToVoter;
import farthing.protocols.journal.Voter;
import farthing.protocols.journal.Voters;
import farthing.protocols.layout.Routing;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.proxy.Proxy;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Replica;
import farthing.protocols.simulation.Asked.Cause;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.HashSet;
import java.util.Objects;

/** One life of a node: the real state machines, with their effects carried out on the fake network and disk. */
final class NodeProcess implements Proxy.Effects, Replica.Effects, Voter.Effects, JournalClient.Effects {
    /** Just under the longest step that a replica's running clock counts in full. */
    private static final int IDLE_TICK_MILLIS = 800;

    final Host host;
    final JournalClient journal;

    private final Cluster cluster;
    private final Proxy proxy;
    private final Replica replica;
    private final Voter voter;
    private final long clockOffsetMillis;
    private final int clockPercent;
    private Cause cause = Cause.TICK;
    private boolean ticking;
    private boolean dying;

    NodeProcess(Cluster cluster, Host host, long boot) {
        this.cluster = cluster;
        this.host = host;
        boolean skewed = cluster.scenario.has(Fault.CLOCK_SKEW);
        if (skewed) {
            cluster.coverage.reach(Fault.CLOCK_SKEW);
        }
        clockOffsetMillis = skewed ? cluster.dice.between(-1_000_000_000, 1_000_000_000) : 0;
        clockPercent = skewed ? cluster.dice.between(80, 120) : 100;
        proxy = new Proxy(host.id, host.site, boot, host, cluster.scenario.limits(), this);
        // Wall clocks that are hours apart, and jump at each start.
        proxy.useWallClock(() -> 2_000_000_000L + now());
        proxy.keepSpares(Scenario.BUCKET, Scenario.IDLE, false);
        replica = new Replica(host.id, host.disk, cluster.scenario.times(), now(), this);
        voter = new Voter(host.id, host.votes, this);
        if (boot == 1) {
            voter.found(cluster.founders);
        }
        journal = new JournalClient(host.id, boot, voter.voters().orElseThrow(), cluster.dice.random, this);
    }

    void start() {
        host.savedViews.forEach(proxy::learn);
        later(cluster.dice.between(0, 200), this::tickReplica);
    }

    long now() {
        return clockOffsetMillis + cluster.scheduler.now() * clockPercent / 100;
    }

    boolean isAlive() {
        return Objects.equals(host.process(), this);
    }

    boolean hasOperations() {
        return proxy.needsTicks();
    }

    /** The proxy, with whatever it sends next put down to the cause. */
    Proxy proxyFor(Cause work) {
        cause = work;
        return proxy;
    }

    /** Sets a timer that dies with this process. */
    void later(long delayMillis, Runnable action) {
        cluster.scheduler.after(delayMillis, () -> {
            if (isAlive()) {
                host.whenAwake(() -> {
                    if (isAlive()) {
                        action.run();
                    }
                });
            }
        });
    }

    void learn(GroupId group, View view, Routing routing) {
        host.savedViews.merge(group, view, (saved, told) -> told.epoch() > saved.epoch() ? told : saved);
        proxy.learn(group, view);
        proxy.route(group.bucket(), routing);
        if (view instanceof View.Gone) {
            proxy.forgetBuckets(bucket -> bucket == group.bucket());
        }
        despiteDiskErrors(() -> replica.learn(group, view));
    }

    void receive(NodeId from, Message message) {
        if (message instanceof Request request) {
            replica.receive(from, request);
        } else if (message instanceof Reply reply) {
            Asked asked = host.asked.get(roundOf(reply.id()));
            cluster.coverage.answered(asked, reply.answer());
            proxyFor(asked.cause()).receive(from, cluster.sabotage.tamper(asked, from, reply), now());
        } else if (message instanceof ToVoter toVoter) {
            voter.receive(from, toVoter, now());
        } else {
            journal.receive(from, (ToClient) message, now());
        }
    }

    /** Ticks only while something asks for it, which keeps idle time cheap. */
    void keepTicking() {
        if (!ticking && (proxy.needsTicks() || journal.needsTicks() || voter.needsTicks())) {
            ticking = true;
            later(Proxy.TICK.toMillis() + cluster.dice.between(0, 40), () -> {
                ticking = false;
                proxyFor(Cause.TICK).tick(now());
                journal.tick(now());
                voter.tick(now());
            });
        }
    }

    @Override
    public void send(NodeId to, Request request) {
        Asked asked = request.id() == Request.NO_REPLY
                ? new Asked(request, cause, new HashSet<>())
                : host.asked.computeIfAbsent(roundOf(request.id()), id -> new Asked(request, cause, new HashSet<>()));
        cluster.coverage.asking(asked, to, cause);
        cluster.audit.sending(request);
        asked.nodes().add(to);
        if (!dying) {
            cluster.network.send(host, cluster.host(to), cluster.sabotage.tamper(request));
            mayCrashAfter(request.command());
        }
    }

    @Override
    public void send(NodeId to, Reply reply) {
        Host asker = cluster.host(to);
        cluster.audit.replying(
                host,
                cluster.sabotage.tamper(asker.asked.get(roundOf(reply.id())).request()),
                reply);
        cluster.network.send(host, asker, reply);
    }

    @Override
    public void send(NodeId to, JournalMessage message) {
        cluster.network.send(host, cluster.host(to), message);
    }

    @Override
    public void send(NodeId to, ToVoter message) {
        cluster.network.send(host, cluster.host(to), message);
    }

    @Override
    public void sync(long write) {
        long written = host.disk.writes();
        later(cluster.dice.between(1, cluster.strikes(Fault.DELAY, 20) ? 300 : 8), () -> {
            host.disk.syncUpTo(written);
            replica.synced(write);
        });
    }

    @Override
    public void repair(GroupId group, Key key, Replicas suspected) {
        later(0, () -> proxyFor(Cause.REPAIR).repair(group, key, suspected, now()));
    }

    @Override
    public void dropped(StoreId store, Key key, Tag tag) {
        later(0, () -> proxyFor(Cause.REPAIR).dropped(store, key, tag, now()));
    }

    @Override
    public void failed(StoreId store, StorageException failure) {
        if (failure.kind() == StorageException.Kind.CORRUPT) {
            later(cluster.dice.between(0, 1_000), () -> cluster.owner.rebuild(store));
        }
    }

    @Override
    public void votersChanged(Voters voters) {
        if (voters.generation() > 1) {
            cluster.coverage.reach(Milestone.VOTERS_REPLACED);
        }
    }

    @Override
    public void storageFailed(StorageException failure) {
        throw failure;
    }

    /** Leaves a phase with only some of its requests sent, which a crash between events never does. */
    private void mayCrashAfter(Command command) {
        boolean writes = command instanceof Command.Store
                || command instanceof Command.Prewrite
                || command instanceof Command.Pin
                || command instanceof Command.Share
                || command instanceof Command.Finalize;
        if (writes && cluster.strikes(Fault.CRASH_AMID_A_WRITE, 30)) {
            dying = true;
            later(0, () -> {
                host.crash();
                cluster.scheduler.after(cluster.dice.between(1, 200), host::start);
            });
        }
    }

    private void tickReplica() {
        despiteDiskErrors(() -> replica.tick(now()));
        later(cluster.storm ? Replica.TICK.toMillis() : IDLE_TICK_MILLIS, this::tickReplica);
    }

    private void despiteDiskErrors(Runnable step) {
        try {
            step.run();
        } catch (StorageException failure) {
            Invariant.FAILURES_HAVE_A_CAUSE.check(failure.kind() == StorageException.Kind.FAILED, failure);
        }
    }

    /** A request and its repeats differ in the lowest bit of their ids. */
    private static long roundOf(long requestId) {
        return requestId >>> 1;
    }
}
