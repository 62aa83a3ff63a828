package farthing.actors.link;

import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.wire.Wire;
import farthing.protocols.data.Bytes;
import farthing.protocols.directory.Catalog;
import farthing.protocols.founding.Greeting;
import farthing.protocols.link.Channel;
import farthing.protocols.link.Charge;
import farthing.protocols.link.Frame;
import farthing.protocols.link.LinkMessage;
import farthing.protocols.link.PeerHealth;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns the channels to all peers. Messages that queue up behind a flush travel in one frame. */
final class LinkActor extends AbstractBehavior<LinkActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(LinkActor.class);

    sealed interface Command {}

    record Outgoing(NodeId to, Bytes message, Charge charge, boolean urgent) implements Command {}

    record Arrived(Bytes frame) implements Command {}

    record Follow(Catalog catalog) implements Command {}

    record Meet(long cluster, Member member) implements Command {}

    private record Flush() implements Command {}

    private record Tick() implements Command {}

    private final ClusterState state;
    private final PeerTable peers;
    private final Mailroom mailroom;
    private final Weather weather;
    private final Transport transport;
    private final Backlog arriving;
    private final Map<NodeId, Channel> channels = new HashMap<>();
    private final Set<NodeId> unflushed = new HashSet<>();
    private final Set<NodeId> inUse = new HashSet<>();
    private long cluster = Frame.ANYONE;

    LinkActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            ClusterState state,
            PeerTable peers,
            Mailroom mailroom,
            Weather weather,
            Transport transport,
            Backlog arriving) {
        super(context);
        this.state = state;
        this.peers = peers;
        this.mailroom = mailroom;
        this.weather = weather;
        this.transport = transport;
        this.arriving = arriving;
        timers.startTimerWithFixedDelay(new Tick(), PeerHealth.TICK);
    }

    /** Serializes on the caller's thread, and hands the bytes to the actor when the weather allows. */
    static void sendThrough(
            ActorRef<Command> actor, Weather weather, Member self, PeerTable.@Nullable Peer peer, Message message) {
        if (peer != null) {
            boolean urgent = message instanceof LinkMessage;
            weather.pass(
                    self.site(),
                    peer.member().site(),
                    peer.planned(),
                    message,
                    bytes -> actor.tell(
                            new Outgoing(peer.member().id(), Bytes.wrap(bytes), Charge.of(message), urgent)));
        }
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Outgoing.class, this::enqueue)
                .onMessage(Arrived.class, this::arrived)
                .onMessage(Flush.class, flush -> flush())
                .onMessage(Tick.class, tick -> tick())
                .onMessage(Follow.class, follow -> {
                    cluster = follow.catalog().cluster();
                    peers.follow(follow.catalog());
                    return this;
                })
                .onMessage(Meet.class, meet -> {
                    cluster = meet.cluster();
                    peers.meet(meet.member());
                    ping(meet.member().id());
                    return this;
                })
                .build();
    }

    private Behavior<Command> enqueue(Outgoing outgoing) {
        channel(outgoing.to()).offer(outgoing.message().array(), outgoing.charge(), outgoing.urgent(), Clock.now());
        flushSoon(outgoing.to());
        if (!outgoing.urgent()) {
            inUse.add(outgoing.to());
        }
        return this;
    }

    private Behavior<Command> arrived(Arrived arrived) {
        arriving.release(arrived.frame().size());
        Frame frame = Frame.decode(arrived.frame().array()).orElse(null);
        if (frame == null) {
            LOG.warn("Dropped a frame that this release cannot read");
        } else if (frame.cluster() == Frame.ANYONE || cluster == Frame.ANYONE) {
            frame.pieces().stream()
                    .filter(piece -> piece.first() && piece.last())
                    .forEach(piece -> fromStranger(frame, piece));
        } else if (frame.cluster() == cluster && frame.to().equals(state.self().id())) {
            channel(frame.from()).receive(frame, bytes -> fromPeer(frame.from(), bytes));
            flushSoon(frame.from());
        }
        return this;
    }

    /** A ping for whoever had this address before tells a node in no cluster that one exists. */
    private void fromStranger(Frame frame, Frame.Piece piece) {
        Message message = Wire.decode(piece.bytes());
        if (message instanceof Greeting || (message instanceof LinkMessage.Ping && cluster == Frame.ANYONE)) {
            mailroom.deliver(frame.from(), message, piece.bytes().remaining());
        }
    }

    private void fromPeer(NodeId from, ByteBuffer bytes) {
        Message message = Wire.decode(bytes);
        if (message instanceof LinkMessage.Pong pong) {
            peers.answered(from, Duration.ofNanos(System.nanoTime() - pong.sentNanos()));
            return;
        }
        if (message instanceof LinkMessage.Ping ping) {
            peers.pinged(ping);
            send(from, new LinkMessage.Pong(ping.sentNanos()));
        }
        mailroom.deliver(from, message, bytes.remaining());
    }

    private Behavior<Command> flush() {
        for (NodeId node : unflushed) {
            PeerTable.Peer peer = peers.get(node);
            if (peer != null) {
                Address address = peer.member().address();
                channel(node)
                        .flush(
                                isFar(peer)
                                        ? frame -> transport.sendFar(address, frame)
                                        : frame -> transport.send(address, frame));
            }
        }
        unflushed.clear();
        return this;
    }

    private Behavior<Command> tick() {
        peers.forgetSilentStrangers();
        channels.keySet().retainAll(peers.ids());
        for (NodeId node : peers.ids()) {
            channel(node).tick(Clock.now());
            flushSoon(node);
            if (peers.tick(node, inUse.contains(node))) {
                ping(node);
            }
        }
        inUse.clear();
        return this;
    }

    private void ping(NodeId node) {
        Catalog catalog = state.catalog();
        LinkMessage.News news =
                new LinkMessage.News(catalog == null ? -1 : catalog.version(), state.voters(), state.siteAnchor());
        send(node, new LinkMessage.Ping(System.nanoTime(), state.self(), news));
    }

    private void send(NodeId to, Message message) {
        sendThrough(getContext().getSelf(), weather, state.self(), peers.get(to), message);
    }

    private void flushSoon(NodeId node) {
        if (unflushed.isEmpty()) {
            getContext().getSelf().tell(new Flush());
        }
        unflushed.add(node);
    }

    private Channel channel(NodeId node) {
        return channels.computeIfAbsent(
                node,
                peer -> new Channel(
                        cluster,
                        state.self().id(),
                        state.boot(),
                        peer,
                        transport.envelope(),
                        (charge, bytes) -> count(peer, charge, bytes)));
    }

    /** What is meant for a node that is down finds no connection, and is not sent. */
    private void count(NodeId node, Charge charge, long bytes) {
        PeerTable.Peer peer = peers.get(node);
        if (peer != null && isFar(peer)) {
            state.meter().sent(charge, peer.member().site(), bytes);
        }
    }

    private boolean isFar(PeerTable.Peer peer) {
        return peer.health().isUp() && !peer.member().site().equals(state.self().site());
    }
}
