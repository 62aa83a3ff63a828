package farthing.actors.site;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import farthing.actors.cache.CoordinatorActor;
import farthing.actors.journal.Journal;
import farthing.actors.journal.JournalSetup;
import farthing.actors.link.Link;
import farthing.actors.link.Transport;
import farthing.actors.manager.ManagerActor;
import farthing.actors.popularity.SynchronizerActor;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.PekkoConfig;
import farthing.actors.tls.NodeTls;
import farthing.actors.tls.SilentPeers;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.link.Envelope;
import farthing.protocols.node.Address;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.actor.ActorSelection;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.remote.artery.tcp.SSLEngineProviderSetup;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's clustered actor system. Pekko lets a downed member back in only as a new system, so this one is replaced
 * whenever it ends, while the proxy and the replica live on in the core system. It is also the link's transport.
 */
public final class SiteSystem implements Transport {
    private static final Logger LOG = LoggerFactory.getLogger(SiteSystem.class);
    private static final String NAME = "farthing";
    private static final Executor SOON = CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS);

    private record Running(
            ActorSystem<?> system, Link link, Map<Address, ActorSelection> endpoints, FarEndpoints farEndpoints) {}

    private record Blueprint(
            ClusterState state, Link link, String role, Function<ActorSystemSetup, ActorSystem<?>> create) {}

    private final Address advertised;
    private final Address bind;
    private final @Nullable NodeTls tls;
    private final SilentPeers silentPeers;

    private volatile @Nullable Running running;
    private volatile @Nullable ActorRef<SiteKeeper.Command> keeper;
    private boolean stopped;

    /** Port 0 asks for any free port, where another transport carries the link. */
    public SiteSystem(Address advertised, Address bind, @Nullable NodeTls tls) {
        this.advertised = advertised;
        this.bind = bind;
        this.tls = tls;
        this.silentPeers = new SilentPeers(tls);
    }

    static org.apache.pekko.actor.Address pekkoAddress(Address address) {
        return new org.apache.pekko.actor.Address("pekko", NAME, address.host(), address.port());
    }

    static Address addressOf(org.apache.pekko.actor.Address address) {
        return new Address(address.getHost().orElseThrow(), address.getPort().orElseThrow());
    }

    /** Blocks until Artery is listening. */
    public void start(
            ManagerActor.Parts parts,
            SynchronizerActor.Parts synchronizer,
            CoordinatorActor.Parts coordinator,
            Journal journal) {
        launch(new Blueprint(parts.state(), parts.link(), PekkoConfig.STORAGE_ROLE, setup -> {
            ActorSystem<SiteKeeper.Command> system = ActorSystem.create(
                    SiteKeeper.create(parts, synchronizer, coordinator), NAME, setup.and(new JournalSetup(journal)));
            keeper = system;
            return system;
        }));
        parts.link()
                .subscribe(ControlMessage.Petition.class, delivery -> tell(new SiteKeeper.Petitioned(delivery.open())));
        parts.link()
                .subscribe(
                        ControlMessage.Awake.class,
                        delivery -> tell(new SiteKeeper.Answered(delivery.open().id())));
        parts.state().afterEachChange(() -> tell(new SiteKeeper.ClusterChanged()));
    }

    /** For a cache-only node. It joins the cluster at the address of its coordinator, once there is one. */
    public void startAsGuest(ClusterState state, Link link, Supplier<Optional<Address>> coordinator) {
        launch(new Blueprint(
                state, link, "cache", setup -> ActorSystem.create(GuestKeeper.create(coordinator), NAME, setup)));
    }

    /** A selection, unlike a reference, gets through to a neighbour that Pekko has quarantined, and so tells it. */
    @Override
    public void send(Address to, byte[] frame) {
        Running now = running;
        if (now != null) {
            now.endpoints()
                    .computeIfAbsent(
                            to, address -> now.system().classicSystem().actorSelection(FarEndpoints.pathAt(address)))
                    .tell(frame, org.apache.pekko.actor.ActorRef.noSender());
            silentPeers.sentTo(to, address -> now.link().peers().isUpAt(address));
        }
    }

    /** A reference has a shorter envelope than a selection, and its frame is not copied into one. */
    @Override
    public void sendFar(Address to, byte[] frame) {
        Running now = running;
        if (now != null) {
            now.farEndpoints().send(to, frame);
        }
    }

    @Override
    public Envelope envelope() {
        return tls == null ? Envelope.PLAIN : Envelope.TLS;
    }

    public synchronized CompletionStage<?> stop() {
        stopped = true;
        Running last = running;
        if (last == null) {
            return CompletableFuture.allOf();
        }
        last.system().terminate();
        return last.system().getWhenTerminated();
    }

    private void tell(SiteKeeper.Command command) {
        ActorRef<SiteKeeper.Command> now = keeper;
        if (now != null) {
            now.tell(command);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed relaunch logs and schedules itself again.
    private synchronized void launch(Blueprint blueprint) {
        if (stopped) {
            return;
        }
        Config config = ConfigFactory.parseMap(Map.of(
                        "pekko.cluster.roles",
                        List.of(blueprint.role()),
                        "pekko.remote.artery.transport",
                        tls == null ? "tcp" : "tls-tcp",
                        "pekko.remote.artery.canonical.hostname",
                        advertised.host(),
                        "pekko.remote.artery.canonical.port",
                        advertised.port(),
                        "pekko.remote.artery.advanced.inject-handshake-interval",
                        Envelope.HANDSHAKE_MILLIS + "ms",
                        "pekko.remote.artery.bind.hostname",
                        bind.host(),
                        "pekko.remote.artery.bind.port",
                        bind.port()))
                .withFallback(bind.port() == 0 ? PekkoConfig.SITE_ALONE : PekkoConfig.SITE);
        ActorSystemSetup setup = ActorSystemSetup.create(BootstrapSetup.create(config));
        ActorSystem<?> system =
                blueprint.create().apply(tls == null ? setup : setup.and(SSLEngineProviderSetup.create(unused -> tls)));
        Link link = blueprint.link();
        FarEndpoints far = new FarEndpoints((ExtendedActorSystem) system.classicSystem(), link::receive);
        running = new Running(system, link, new ConcurrentHashMap<>(), far);
        system.getWhenTerminated().thenRun(() -> {
            running = null;
            blueprint.state().setSiteAnchor(0);
            SOON.execute(() -> relaunch(blueprint));
        });
    }

    private void relaunch(Blueprint blueprint) {
        try {
            launch(blueprint);
        } catch (RuntimeException failure) {
            LOG.warn("Cannot listen on {} again yet: {}", bind, failure.getMessage());
            CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS).execute(() -> relaunch(blueprint));
        }
    }
}
