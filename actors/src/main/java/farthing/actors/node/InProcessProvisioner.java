package farthing.actors.node;

import farthing.actors.cache.CacheHeap;
import farthing.actors.link.Transport;
import farthing.actors.link.Weather;
import farthing.actors.provision.Provisioner;
import farthing.actors.runtime.Spawner;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;

/** Makes cache-only nodes inside a process whose nodes hand their frames to each other. */
final class InProcessProvisioner implements Provisioner {
    private record Guest(Spawner spawner, Address address) {}

    private final ActorSystem<?> system;
    private final String site;
    private final Weather weather;
    private final Transport transport;
    private final Map<Address, Consumer<byte[]>> receivers;
    private final CacheHeap heap;
    private final Map<NodeId, Guest> guests = new ConcurrentHashMap<>();

    InProcessProvisioner(
            ActorSystem<?> system,
            String site,
            Weather weather,
            Transport transport,
            Map<Address, Consumer<byte[]>> receivers,
            CacheHeap heap) {
        this.system = system;
        this.site = site;
        this.weather = weather;
        this.transport = transport;
        this.receivers = receivers;
        this.heap = heap;
    }

    @Override
    public Duration patience() {
        return Duration.ofSeconds(10);
    }

    @Override
    public CompletionStage<?> launch(NodeId id, List<Address> seeds) {
        Guest guest = new Guest(new Spawner(system), new Address("cache-" + id, 1));
        CacheNode node = new CacheNode(
                guest.spawner(),
                new CacheNode.Settings(new Member(id, site, guest.address()), seeds, true),
                weather,
                transport,
                heap);
        guests.put(id, guest);
        receivers.put(guest.address(), node.link()::receive);
        return node.end().thenRun(() -> stop(id));
    }

    @Override
    public void stop(NodeId id) {
        Guest guest = guests.remove(id);
        if (guest != null) {
            receivers.remove(guest.address());
            guest.spawner().stopAll();
        }
    }

    @Override
    public CompletionStage<?> idle() {
        return CompletableFuture.allOf();
    }
}
