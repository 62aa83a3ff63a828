package farthing.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import farthing.http.auth.Credentials;
import farthing.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class AdminClientTest {
    @Test
    void theConditionThatKeepsACreationFromReplacingIsSigned() throws IOException {
        List<String> authorizations = new CopyOnWriteArrayList<>();
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/", exchange -> {
            authorizations.add(exchange.getRequestHeaders().getFirst("Authorization"));
            exchange.sendResponseHeaders(200, 2);
            exchange.getResponseBody().write("{}".getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        try {
            String endpoint = "http://127.0.0.1:" + server.getAddress().getPort();
            new AdminClient(endpoint, null, Optional.of(new Credentials("key", "secret")))
                    .putIfAbsent("tenants/alice", Json.object());
        } finally {
            server.stop(0);
        }

        assertThat(authorizations).singleElement().asString().contains(";if-none-match;");
    }
}
