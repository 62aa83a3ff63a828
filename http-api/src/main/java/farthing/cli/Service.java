package farthing.cli;

import farthing.actors.node.Node;
import farthing.actors.node.NodeHost;
import farthing.http.HttpServer;
import farthing.http.auth.Credentials;
import farthing.protocols.node.Address;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The nodes and HTTP servers of this process. On SIGTERM the servers finish their requests, and then the nodes stop. */
final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    /** Longer than any request takes. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    private static final long READY_POLL_MILLIS = 25;

    private final Optional<Credentials> root = Credentials.ofRoot(System.getenv());
    private final NodeHost host;
    private final List<HttpServer> servers = new CopyOnWriteArrayList<>();
    private boolean closed;

    Service(boolean emulatesWan, boolean allowsFaults) {
        host = new NodeHost(emulatesWan, allowsFaults);
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "farthing-stop"));
    }

    NodeHost host() {
        return host;
    }

    void serve(Node node, Address address, @Nullable SSLContext tls) {
        servers.add(await(HttpServer.bind(host.system(), address, tls, node.objects(), node.admin(), root)));
    }

    /** Waits until the node serves, and returns true, or until the cluster refuses it. */
    static boolean awaitReady(Node node) throws InterruptedException {
        while (!node.admin().isReady()) {
            if (node.refusal().toCompletableFuture().isDone()) {
                return false;
            }
            Thread.sleep(READY_POLL_MILLIS);
        }
        return true;
    }

    static void warnIfOtherTopology(Node node, Topology given) {
        if (node.admin()
                .catalog()
                .filter(catalog -> catalog.topology().digest() != given.digest())
                .isPresent()) {
            LOG.warn(
                    "The cluster keeps its own topology, which differs from the one given; 'farthing cluster topology' shows or replaces it");
        }
    }

    /** Waits for a stage, and throws what it failed with. */
    static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().join();
        } catch (CompletionException wrapped) {
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            CompletableFuture<?>[] stopping = servers.stream()
                    .map(server -> server.stop(GRACE).toCompletableFuture())
                    .toArray(CompletableFuture<?>[]::new);
            try {
                await(CompletableFuture.allOf(stopping));
            } finally {
                host.close();
            }
        }
    }
}
