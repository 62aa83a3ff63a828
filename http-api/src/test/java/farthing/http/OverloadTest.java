package farthing.http;

import static farthing.http.RawClient.head;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.http.RawClient.Received;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OverloadTest extends ServerFixture {
    private final List<RawClient> clients = new ArrayList<>();

    @AfterEach
    void hangUp() throws IOException {
        for (RawClient client : clients) {
            client.close();
        }
    }

    @Test
    void pastItsLimitANodeRefusesAtOnceAndAfterwardsServesAgain() throws Exception {
        useLimits(32, 8 << 20, Duration.ofSeconds(30));
        objects.add("box", "a");
        objects.begun.drainPermits();
        objects.gate = new CompletableFuture<>();
        for (int index = 0; index < 12; index++) {
            open().send(head("GET /box/a"));
            objects.begun.acquire();
        }

        Received refusal = send("PUT /box/b", "value");
        assertThat(refusal.status()).isEqualTo(503);
        assertThat(refusal.body()).contains("<Code>SlowDown</Code>");
        assertThat(refusal.headers()).containsEntry("retry-after", "1");
        assertThat(call("GET /_/cluster").status()).isEqualTo(200);

        objects.gate.complete(true);
        for (RawClient client : clients) {
            assertThat(client.receive().status()).isEqualTo(200);
        }
        assertThat(call("GET /box/b").status()).isEqualTo(404);
    }

    @Test
    void refusedAndFailedRequestsGiveTheirPlacesBack() throws IOException {
        useLimits(8, 8 << 20, Duration.ofSeconds(30));
        RawClient client = open();

        for (int round = 0; round < 10; round++) {
            assertThat(client.send(head("GET /box/absent")).receive().status()).isEqualTo(404);
            assertThat(client.send(head("GET /box?acl")).receive().status()).isEqualTo(501);
        }
    }

    @Test
    void idleConnectionsMakeWayForNewOnes() throws IOException {
        useLimits(8, 8 << 20, Duration.ofSeconds(30));

        for (int index = 0; index < 12; index++) {
            assertThat(open().send(head("GET /_/health")).receive().status()).isEqualTo(200);
        }

        assertThat(clients.get(0).isClosedByServer()).isTrue();
    }

    private RawClient open() throws IOException {
        RawClient client = connect();
        clients.add(client);
        return client;
    }
}
