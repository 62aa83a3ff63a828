package farthing.actors.site;

import farthing.actors.runtime.Clock;
import farthing.protocols.node.Address;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Props;

/**
 * Sends frames to other sites in Artery's shortest envelope. Artery replaces a recipient's path by a number only if the
 * reference has the recipient's incarnation, which a path lacks. So each frame names its sender's endpoint, and frames
 * go back to that reference.
 */
final class FarEndpoints {
    private static final String NAME = "frames";

    /** A reference dies with its system. After this much silence the path is used, which reaches any successor. */
    private static final long TRUSTED_MILLIS = 2_000;

    private record Heard(ActorRef endpoint, long at) {}

    private final ExtendedActorSystem system;
    private final Map<Address, Heard> heard = new ConcurrentHashMap<>();
    private final Map<Address, ActorRef> byPath = new ConcurrentHashMap<>();
    private final ActorRef own;

    /** Starts this node's endpoint, which takes the frames of near and far alike. */
    FarEndpoints(ExtendedActorSystem system, Consumer<byte[]> receiver) {
        this.system = system;
        this.own = system.systemActorOf(
                Props.create(Endpoint.class, () -> new Endpoint(heard, receiver))
                        .withDispatcher("pekko.actor.internal-dispatcher"),
                NAME);
    }

    static String pathAt(Address address) {
        return SiteSystem.pekkoAddress(address) + "/system/" + NAME;
    }

    void send(Address to, byte[] frame) {
        Heard last = heard.get(to);
        ActorRef endpoint = last != null && Clock.now() - last.at() <= TRUSTED_MILLIS
                ? last.endpoint()
                : byPath.computeIfAbsent(to, address -> system.provider().resolveActorRef(pathAt(address)));
        endpoint.tell(frame, own);
    }

    /** A classic actor, since a typed one does not see its senders. */
    private static final class Endpoint extends AbstractActor {
        private final Map<Address, Heard> heard;
        private final Consumer<byte[]> receiver;

        Endpoint(Map<Address, Heard> heard, Consumer<byte[]> receiver) {
            this.heard = heard;
            this.receiver = receiver;
        }

        @Override
        public AbstractActor.Receive createReceive() {
            return receiveBuilder().match(byte[].class, this::take).build();
        }

        private void take(byte[] frame) {
            ActorRef sender = getSender();
            if (sender.path().address().hasGlobalScope() && sender.path().name().equals(NAME)) {
                heard.put(SiteSystem.addressOf(sender.path().address()), new Heard(sender, Clock.now()));
            }
            receiver.accept(frame);
        }
    }
}
