package farthing.http.wire;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.typesafe.config.ConfigFactory;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.node.Address;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.event.NoLogging;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.settings.ServerSettings;
import org.apache.pekko.io.TcpSO;
import org.apache.pekko.stream.TLSProtocol.SessionBytes;
import org.apache.pekko.stream.TLSProtocol.SslTlsInbound;
import org.apache.pekko.stream.TLSProtocol.SslTlsOutbound;
import org.apache.pekko.stream.javadsl.BidiFlow;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.TLSPlacebo;
import org.apache.pekko.stream.javadsl.Tcp;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Accepts connections on one port and runs HTTP/1.1 on each. */
public final class Listener {
    private static final int BACKLOG_CONNECTIONS = 1024;
    private static final Duration IDLE_TIME = Duration.ofSeconds(60);

    /** Heads, bodies, lingering and the time of an answer all have their bounds elsewhere. */
    private static final String SETTINGS = """
            pekko.http.server {
              server-header = Farthing
              request-timeout = off
              linger-timeout = 2 min
              parsing.max-content-length = infinite
              parsing.max-chunk-size = 16m
            }
            """;

    private final ActorSystem<?> system;
    private final @Nullable SSLContext tls;
    private final HttpLimits limits;
    private final Function<Exchange, CompletionStage<HttpResponse>> routes;
    private final AtomicLong receivingBytes = new AtomicLong();
    private final BidiFlow<HttpResponse, ByteString, ByteString, HttpRequest, NotUsed> http;
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Tcp.ServerBinding> binding = new CompletableFuture<>();
    private volatile boolean stopping;

    private Listener(
            ActorSystem<?> system,
            @Nullable SSLContext tls,
            HttpLimits limits,
            Function<Exchange, CompletionStage<HttpResponse>> routes) {
        this.system = system;
        this.tls = tls;
        this.limits = limits;
        this.routes = routes;
        ServerSettings settings = ServerSettings.create(
                ConfigFactory.parseString(SETTINGS).withFallback(ConfigFactory.defaultReference()));
        BidiFlow<SslTlsOutbound, ByteString, ByteString, SslTlsInbound, NotUsed> plainText =
                BidiFlow.<SslTlsOutbound, SslTlsOutbound, SessionBytes, SslTlsInbound>fromFunctions(
                                out -> out, in -> in)
                        .atop(TLSPlacebo.getInstance());
        // Pekko would log each client that hangs up. The routes log what is worth knowing.
        this.http = Http.get(system)
                .serverLayer(settings, Optional.empty(), NoLogging.getInstance())
                .atop(plainText);
    }

    public static CompletionStage<Listener> bind(
            ActorSystem<?> system,
            Address address,
            @Nullable SSLContext tls,
            HttpLimits limits,
            Function<Exchange, CompletionStage<HttpResponse>> routes) {
        // Pekko logs a failed bind with a stack trace, so the usual causes are found out first.
        try (ServerSocket trial = new ServerSocket()) {
            trial.setReuseAddress(true);
            trial.bind(new InetSocketAddress(address.host(), address.port()));
        } catch (IOException failure) {
            return failedFuture(cannotListen(address, failure));
        }
        Listener listener = new Listener(system, tls, limits, routes);
        return Tcp.get(system)
                .bind(
                        address.host(),
                        address.port(),
                        BACKLOG_CONNECTIONS,
                        List.of(TcpSO.tcpNoDelay(true), TcpSO.reuseAddress(true)),
                        true,
                        Optional.of(IDLE_TIME))
                .mapAsyncUnordered(limits.connections(), listener::serve)
                .to(Sink.ignore())
                .run(system)
                .handle((bound, failure) -> {
                    if (failure != null) {
                        throw cannotListen(address, failure);
                    }
                    listener.binding.complete(bound);
                    return listener;
                });
    }

    public int port() {
        return binding.join().localAddress().getPort();
    }

    public CompletionStage<?> stop(Duration grace) {
        stopping = true;
        Cancellable deadline = system.scheduler()
                .scheduleOnce(grace, () -> connections.forEach(Connection::abort), system.executionContext());
        CompletionStage<?> unbound = binding.thenCompose(Tcp.ServerBinding::unbind);
        CompletionStage<?> stopped = unbound;
        for (Connection connection : connections) {
            connection.stop();
            stopped = stopped.thenCombine(connection.closed(), (earlier, closed) -> closed);
        }
        return stopped.thenRun(deadline::cancel);
    }

    private CompletionStage<Boolean> serve(Tcp.IncomingConnection incoming) {
        Connection connection = new Connection(system, limits.bodyTime());
        Bodies bodies = new Bodies(system, limits, receivingBytes);
        Caller caller =
                new Caller(tls != null, incoming.remoteAddress().getAddress().isLoopbackAddress());
        makeRoom();
        connections.add(connection);
        if (stopping) {
            connection.stop();
        }
        try {
            Flow<ByteString, ByteString, NotUsed> plain =
                    connection.flow(http, (head, entity) -> routes.apply(new Exchange(head, entity, bodies, caller)));
            incoming.handleWith(
                    tls == null ? plain : new TlsLayer(system, tls).around(plain, connection.closed()), system);
        } catch (RuntimeException shuttingDown) {
            connections.remove(connection);
            return completedFuture(false);
        }
        return connection.closed().thenRun(bodies::abandon).thenApply(closed -> connections.remove(connection));
    }

    /** Otherwise one client's idle connections could keep all others out. */
    private void makeRoom() {
        if (connections.size() >= limits.connections() * 7 / 8) {
            connections.stream()
                    .filter(Connection::isIdle)
                    .min(Comparator.comparingLong(Connection::activeAtNanos))
                    .ifPresent(Connection::stop);
        }
    }

    private static InvalidInputException cannotListen(Address address, Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String reason = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        return new InvalidInputException("cannot serve HTTP on " + address + ": "
                + (reason.contains("in use") ? "port " + address.port() + " is in use" : reason));
    }
}
