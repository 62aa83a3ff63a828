package farthing.actors.node;

import farthing.actors.cache.CacheHeap;
import farthing.actors.cache.Caches;
import farthing.actors.link.Transport;
import farthing.actors.link.Weather;
import farthing.actors.provision.CommandProvisioner;
import farthing.actors.provision.LaunchCommands;
import farthing.actors.provision.Provisioner;
import farthing.actors.runtime.PekkoConfig;
import farthing.actors.runtime.Spawner;
import farthing.actors.site.SiteSystem;
import farthing.actors.tls.NodeTls;
import farthing.persistence.folder.Retirement;
import farthing.protocols.node.Address;
import farthing.protocols.node.NodeId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** What the nodes of one process share: the core actor system, and the weather on their links. */
public final class NodeHost implements AutoCloseable {
    private static final Duration LISTEN_FIRST = Duration.ofSeconds(3);

    /** A sole seed has nobody to ask. If it was wiped, busy peers need this long to connect anew and call it. */
    private static final Duration LISTEN_ALONE = Duration.ofSeconds(10);

    private static final Duration STOP_PATIENCE = Duration.ofSeconds(5);

    private final ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "core", PekkoConfig.CORE);
    private final Weather weather;
    private final List<Node> nodes = new CopyOnWriteArrayList<>();
    private final Map<Address, Consumer<byte[]>> neighbours = new ConcurrentHashMap<>();
    private final List<SiteSystem> guests = new CopyOnWriteArrayList<>();
    private final List<Provisioner> provisioners = new CopyOnWriteArrayList<>();
    private final CacheHeap cacheHeap = new CacheHeap();

    public NodeHost(boolean emulatesWan, boolean allowsFaults) {
        this.weather = new Weather(emulatesWan, allowsFaults);
    }

    public ActorSystem<?> system() {
        return system;
    }

    /**
     * Starts a node that other processes reach over Artery. It blocks until the node listens.
     *
     * @param bind where it listens for what is sent to its address
     * @throws StorageException if the data folder cannot be used
     * @throws InvalidInputException if the address cannot
     */
    public Node start(NodeSettings settings, Address bind, @Nullable NodeTls tls) {
        SiteSystem site = new SiteSystem(settings.address(), bind, tls);
        LaunchCommands commands = settings.tuning().cacheNodes();
        Provisioner provisioner = commands == null ? null : new CommandProvisioner(commands, settings.site());
        if (provisioner != null) {
            provisioners.add(provisioner);
        }
        return add(new Node(
                new Spawner(system),
                settings,
                weather,
                site,
                site,
                Set.copyOf(settings.seeds()).size() == 1 ? LISTEN_ALONE : LISTEN_FIRST,
                new Caches.Means(cacheHeap, provisioner)));
    }

    /** Starts a cache-only node that has this process to itself. It blocks until the node listens. */
    public CacheNode startCacheNode(CacheNode.Settings settings, Address bind, @Nullable NodeTls tls) {
        SiteSystem site = new SiteSystem(settings.self().address(), bind, tls);
        cacheHeap.takeMost();
        CacheNode node = new CacheNode(new Spawner(system), settings, weather, site, cacheHeap);
        guests.add(site);
        site.startAsGuest(node.state(), node.link(), node::coordinator);
        return node;
    }

    /** Starts a node whose peers are all in this process. Its address is only a name, and its frames are handed over. */
    public Node startInProcess(NodeSettings settings) {
        Transport handOver =
                (to, frame) -> neighbours.getOrDefault(to, lost -> {}).accept(frame);
        Provisioner provisioner =
                new InProcessProvisioner(system, settings.site(), weather, handOver, neighbours, cacheHeap);
        Address anyPort = new Address(settings.address().host(), 0);
        SiteSystem site = new SiteSystem(anyPort, anyPort, null);
        Node node = add(new Node(
                new Spawner(system),
                settings,
                weather,
                site,
                handOver,
                Duration.ZERO,
                new Caches.Means(cacheHeap, provisioner)));
        neighbours.put(settings.address(), node::receive);
        return node;
    }

    /** Stops every node and waits for it. */
    @Override
    public void close() {
        weather.close();
        await(CompletableFuture.allOf(nodes.stream()
                .map(node -> node.stopSiteSystem().toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new)));
        guests.forEach(guest -> await(guest.stop()));
        provisioners.forEach(provisioner -> await(provisioner.idle()));
        system.terminate();
        await(system.getWhenTerminated());
        nodes.forEach(Node::closeFolder);
    }

    private Node add(Node node) {
        nodes.add(node);
        return node;
    }

    /** Everything acknowledged is on disk already, so a part that will not stop is simply left. */
    private static void await(CompletionStage<?> stopping) {
        stopping.toCompletableFuture()
                .handle((done, failure) -> true)
                .completeOnTimeout(false, STOP_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** Makes a folder that holds this node ready for a new one. */
    public static void retire(Path data, NodeId old) {
        Retirement.retire(data, old);
    }
}
