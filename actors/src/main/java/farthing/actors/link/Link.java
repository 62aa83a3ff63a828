package farthing.actors.link;

import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.actors.wire.Wire;
import farthing.protocols.data.Bytes;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Overseer;
import farthing.protocols.founding.Greeting;
import farthing.protocols.journal.Voters;
import farthing.protocols.link.Frame;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.topology.Topology;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;

/** A node's end of the link layer. Any thread may send; a message may be lost at any point. */
public final class Link {
    private final ClusterState state;
    private final Weather weather;
    private final Transport transport;
    private final PeerTable peers;
    private final Mailroom mailroom = new Mailroom();
    private final Backlog arriving = new Backlog();
    private final ActorRef<LinkActor.Command> actor;

    /** The topology serves until the cluster's is known. */
    public Link(Spawner spawner, ClusterState state, Topology topology, Weather weather, Transport transport) {
        this.state = state;
        this.weather = weather;
        this.transport = transport;
        this.peers = new PeerTable(state.self(), topology);
        this.actor = spawner.spawn(
                "link",
                (context, timers) ->
                        new LinkActor(context, timers, state, peers, mailroom, weather, transport, arriving));
        state.beforeEachCatalog(catalog -> actor.tell(new LinkActor.Follow(catalog)));
    }

    public PeerTable peers() {
        return peers;
    }

    /** Has every arriving message of a type put in a mailbox. */
    public <M extends Message> void subscribe(Class<M> type, Consumer<Delivery<M>> mailbox) {
        mailroom.subscribe(type, mailbox);
    }

    public void send(NodeId to, Message message) {
        if (to.equals(state.self().id())) {
            mailroom.deliver(to, message, message.payloadBytes());
        } else {
            LinkActor.sendThrough(actor, weather, state.self(), peers.get(to), message);
        }
    }

    /** Sends to every node, this one included. */
    public void broadcast(Message message) {
        send(state.self().id(), message);
        peers.ids().forEach(peer -> send(peer, message));
    }

    /** Sends an instruction that needs no ruling to the directory. */
    public void instruct(Instruction instruction) {
        Voters voters = state.voters();
        if (voters != null) {
            send(Overseer.directoryHost(voters, peers), new ControlMessage.Petition(Directory.NO_RECEIPT, instruction));
        }
    }

    /** Sends to whichever node is at an address. */
    public void greet(Address to, Greeting greeting) {
        transport.send(
                to, Frame.toStranger(state.self().id(), Wire.encode(greeting)).encode());
    }

    /** Starts to talk to a member of the cluster that this node is in, or is joining. */
    public void meet(long cluster, Member member) {
        actor.tell(new LinkActor.Meet(cluster, member));
    }

    /** Takes a frame from the transport. */
    public void receive(byte[] frame) {
        if (arriving.admit(frame.length)) {
            actor.tell(new LinkActor.Arrived(Bytes.wrap(frame)));
        }
    }
}
