package farthing.http.auth;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.AdminService;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides which requests reach a route, and as whom. Without root credentials the node is open: everyone is root. */
public final class Gate {
    public static final String CREDENTIALS_NEEDED = "this node needs credentials: SigV4, or HTTP Basic with a key";

    private final @Nullable Authenticator authenticator;

    public Gate(AdminService admin, Optional<Credentials> root, Clock clock) {
        this.authenticator = root.map(credentials -> new Authenticator(new Keyring(admin, credentials), clock))
                .orElse(null);
    }

    /** Runs an S3 route for the principal, whose rights in a bucket are checked where the bucket is found. */
    public CompletionStage<Response> data(Exchange exchange, Function<Principal, CompletionStage<Response>> route) {
        if (authenticator == null) {
            WebPages.refuseRebinding(exchange);
            WebPages.refuseForeignOrigin(exchange);
            return route.apply(Principal.root(""));
        }
        if (Authenticator.isPresigned(exchange.head().parameters())) {
            WebPages.share(exchange);
            if (exchange.head().method().equals("OPTIONS")) {
                return completedFuture(WebPages.preflight(exchange));
            }
        }
        return authenticator.forData(exchange).thenCompose(route);
    }

    /** Runs an admin route if the principal is root. */
    public CompletionStage<Response> admin(Exchange exchange, Supplier<CompletionStage<Response>> route) {
        WebPages.confine(exchange);
        WebPages.refuseForeign(exchange);
        if (authenticator == null) {
            WebPages.refuseRebinding(exchange);
            return route.get();
        }
        return authenticator.forAdmin(exchange).thenCompose(principal -> {
            if (!principal.isRoot()) {
                throw new HttpException(ErrorCode.ACCESS_DENIED, "only root may use the admin routes");
            }
            return route.get();
        });
    }

    public boolean needsKey() {
        return authenticator != null;
    }
}
