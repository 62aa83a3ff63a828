package farthing.http.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.http.FakeAdmin;
import farthing.http.auth.Credentials;
import farthing.http.auth.Gate;
import java.time.Clock;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The gate's rules for callers on other machines, which a test's own connections never are. */
class RemoteCallerTest {
    private static final Optional<Credentials> ROOT = Optional.of(new Credentials("key", "secret"));
    private static final Caller PLAIN = new Caller(false, false);
    private static final Caller ENCRYPTED = new Caller(true, false);

    @Test
    void basicNeedsTls() {
        Map<String, String> basic =
                Map.of("authorization", "Basic " + Base64.getEncoder().encodeToString("key:secret".getBytes(UTF_8)));

        assertThat(status(ROOT, PLAIN, basic)).isEqualTo(403);
        assertThat(status(ROOT, ENCRYPTED, basic)).isEqualTo(200);
    }

    @Test
    void anOpenNodeTakesAPublicNameOnlyOverTls() {
        assertThat(status(Optional.empty(), PLAIN, Map.of("host", "node-1:9000")))
                .isEqualTo(200);
        assertThat(status(Optional.empty(), PLAIN, Map.of("host", "node.example")))
                .isEqualTo(403);
        assertThat(status(Optional.empty(), ENCRYPTED, Map.of("host", "node.example")))
                .isEqualTo(200);
        assertThat(status(Optional.empty(), ENCRYPTED, Map.of("host", "node.example", "origin", "http://node.example")))
                .isEqualTo(403);
    }

    private static int status(Optional<Credentials> root, Caller caller, Map<String, String> headers) {
        Exchange exchange = new Exchange(new RequestHead("GET", "/_/cluster", "", headers, null), null, null, caller);
        Gate gate = new Gate(new FakeAdmin(), root, Clock.systemUTC());
        return exchange.answer(
                        () -> gate.admin(exchange, () -> completedFuture(Response.empty(200))),
                        error -> Response.empty(error.code().status()))
                .toCompletableFuture()
                .join()
                .status()
                .intValue();
    }
}
