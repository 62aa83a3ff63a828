package farthing.http;

import farthing.actors.api.AdminService;
import farthing.actors.api.ObjectService;
import farthing.http.admin.AdminRoutes;
import farthing.http.auth.Credentials;
import farthing.http.auth.Gate;
import farthing.http.metrics.RequestMetrics;
import farthing.http.s3.S3Routes;
import farthing.http.s3.Turnstile;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpLimits;
import farthing.http.wire.Listener;
import farthing.protocols.node.Address;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** Serves one node's S3 and admin routes. Several servers may share an actor system. */
public final class HttpServer {
    private final Listener listener;

    private HttpServer(Listener listener) {
        this.listener = listener;
    }

    /** The stage fails with {@link InvalidInputException} if the address cannot be had. Port 0 takes a free one. */
    public static CompletionStage<HttpServer> bind(
            ActorSystem<?> system,
            Address address,
            @Nullable SSLContext tls,
            ObjectService objects,
            AdminService admin,
            Optional<Credentials> root) {
        return bind(system, address, tls, objects, admin, root, HttpLimits.DEFAULT);
    }

    static CompletionStage<HttpServer> bind(
            ActorSystem<?> system,
            Address address,
            @Nullable SSLContext tls,
            ObjectService objects,
            AdminService admin,
            Optional<Credentials> root,
            HttpLimits limits) {
        Gate gate = new Gate(admin, root, Clock.systemUTC());
        Turnstile turnstile = new Turnstile(limits.requests());
        RequestMetrics metrics = new RequestMetrics(turnstile::inProgress, turnstile::limit);
        S3Routes data = new S3Routes(objects, admin, gate, turnstile, metrics, Clock.systemUTC());
        AdminRoutes control = new AdminRoutes(system, admin, gate, metrics, limits.drainWait());
        Function<Exchange, CompletionStage<HttpResponse>> routes =
                exchange -> exchange.head().path().startsWith(AdminRoutes.PREFIX)
                        ? control.answer(exchange)
                        : data.answer(exchange);
        return Listener.bind(system, address, tls, limits, routes).thenApply(HttpServer::new);
    }

    public int port() {
        return listener.port();
    }

    /** Refuses new connections and finishes the requests in flight. Those that outlast the grace are cut off. */
    public CompletionStage<?> stop(Duration grace) {
        return listener.stop(grace);
    }
}
