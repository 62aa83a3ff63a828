package farthing.http;

import static farthing.http.RawClient.head;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.http.RawClient.Received;
import farthing.http.wire.HttpLimits;
import farthing.protocols.data.InvalidInputException;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionTest extends ServerFixture {
    private static final int MEBIBYTE = 1 << 20;
    private static final String EXPECT = "Expect: 100-continue";
    private static final String CHUNKED = "Transfer-Encoding: chunked";

    @Test
    void pipelinedRequestsAreAnsweredInOrderAndBodiesAreNotTakenForHeads() throws IOException {
        String body = head("DELETE /box/a");
        try (RawClient client = connect()) {
            client.send(head("PUT /box/a", "Content-Length: " + body.length()) + body + head("PUT /box/b", CHUNKED)
                    + "2;note=x\r\nab\r\n1\r\nc\r\n0\r\nTrailer: x\r\n\r\n" + head("GET /box/a") + head("GET /box/b"));

            assertThat(client.receive().status()).isEqualTo(200);
            assertThat(client.receive().status()).isEqualTo(200);
            assertThat(client.receive().body()).isEqualTo(body);
            assertThat(client.receive().body()).isEqualTo("abc");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "value"})
    void anExpectationIsMetEvenForAnEmptyBody(String body) throws IOException {
        try (RawClient client = connect()) {
            client.send(head("PUT /box/a", EXPECT, "Content-Length: " + body.length()));

            assertThat(client.receive().status()).isEqualTo(100);
            assertThat(client.send(body).receive().status()).isEqualTo(200);
            assertThat(client.send(head("GET /box/a")).receive().body()).isEqualTo(body);
        }
    }

    @Test
    void anUploadThatNamesNoLengthReplacesNothing() throws IOException {
        try (RawClient client = connect()) {
            assertThat(client.send(head("PUT /box/a", "Content-Length: 3") + "old")
                            .receive()
                            .status())
                    .isEqualTo(200);

            assertThat(client.send(head("PUT /box/a")).receive().error()).isEqualTo("411 MissingContentLength");
            assertThat(client.send(head("GET /box/a")).receive().body()).isEqualTo("old");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Content-Length: 10\r\n\r\nshort",
                "Content-Length: 10\r\n\r\n",
                CHUNKED + "\r\n\r\n5\r\nshort\r\n",
                CHUNKED + "\r\n\r\n5\r\nsho",
                CHUNKED + "\r\n\r\n2\r\nshort\r\n0\r\n\r\n",
                CHUNKED + "\r\n\r\nxyz\r\n"
            })
    void aCutOffBodyLeavesTheOldValue(String rest) throws IOException {
        send("PUT /box/a", "old");
        try (RawClient client = connect()) {
            Received answer =
                    client.send("PUT /box/a HTTP/1.1\r\n" + rest).endOutput().receive();

            assertThat(answer.error()).isEqualTo("400 IncompleteBody");
        }
        assertThat(call("GET /box/a").body()).isEqualTo("old");
    }

    @Test
    void anOversizedBodyIsRefusedHoweverItIsSent() throws IOException {
        String body = "x".repeat(MEBIBYTE + 1);

        assertThat(send("POST /box?delete", body.repeat(16)).error()).isEqualTo("400 EntityTooLarge");
        assertThat(call("PUT /box/a", EXPECT, "Content-Length: 5368709121").error())
                .isEqualTo("400 EntityTooLarge");
        try (RawClient client = connect()) {
            client.send(head("POST /box?delete", CHUNKED) + "400004\r\n" + body.repeat(4) + "\r\n0\r\n\r\n");
            assertThat(client.receive().error()).isEqualTo("400 EntityTooLarge");
        }
        assertThat(objects.keys("box")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hello\r\n",
                "PUT /box/a b HTTP/1.1\r\n\r\n",
                "PUT /box/a HTTP/1.1\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab",
                "PUT /box/a HTTP/1.1\r\nContent-Length: -1\r\n\r\n",
                "PUT /box/a HTTP/1.1\r\nContent-Length: 5\r\n" + CHUNKED + "\r\n\r\n0\r\n\r\n",
                "PUT /box/a HTTP/1.1\r\nx-amz-meta-a: b\rSet-Cookie: c\r\n\r\n",
                "PUT /box/a HTTP/1.1\r\nx-amz-meta-a: b\r\n folded: c\r\n\r\n"
            })
    void aMalformedHeadEndsTheConnection(String request) throws IOException {
        try (RawClient client = connect()) {
            assertThat(client.send(request + head("PUT /box/b")).receive().error())
                    .isEqualTo("400 BadRequest");
            assertThat(client.isClosedByServer()).isTrue();
        }
        assertThat(objects.keys("box")).isEmpty();
    }

    @Test
    void anOversizedHeadIsRefused() throws IOException {
        assertThat(call("GET /box/a", "Cookie: " + "x".repeat(40_000)).error())
                .isEqualTo("400 RequestHeaderSectionTooLarge");
    }

    @Test
    void anOldClientIsAnsweredAndTheConnectionClosed() throws IOException {
        try (RawClient client = connect()) {
            assertThat(client.send("GET /_/health HTTP/1.0\r\n\r\n").receive().status())
                    .isEqualTo(200);
            assertThat(client.isClosedByServer()).isTrue();
        }
    }

    @Test
    void bodiesBeyondTheBudgetAreRefusedUntilOthersHaveArrived() throws IOException {
        useLimits(8, 10, Duration.ofSeconds(30));
        String request = head("PUT /box/a", EXPECT, "Content-Length: 6");
        try (RawClient first = connect();
                RawClient second = connect()) {
            assertThat(first.send(request).receive().status()).isEqualTo(100);
            assertThat(second.send(request).receive().error()).isEqualTo("503 SlowDown");
            assertThat(first.send("123456").receive().status()).isEqualTo(200);
            assertThat(first.send(request).receive().status()).isEqualTo(100);
        }
    }

    @Test
    void aHeadThatTricklesTimesOut() throws IOException, InterruptedException {
        useLimits(8, MEBIBYTE, Duration.ofMillis(50));
        try (RawClient client = connect()) {
            client.send("GET /box/a HTTP/1.1\r\nHost: localhost\r\nSlow: ");
            for (int sent = 0; sent < 1_000 && !client.hasAnswer(); sent++) {
                client.send("x");
                Thread.sleep(10);
            }

            assertThat(client.send("\r\n\r\n").receive().error()).isEqualTo("400 RequestTimeout");
            assertThat(client.isClosedByServer()).isTrue();
        }
    }

    @Test
    void aBodyThatStallsTimesOut() throws IOException {
        useLimits(8, MEBIBYTE, Duration.ofMillis(50));

        assertThat(call("PUT /box/a", "Content-Length: 6").error()).isEqualTo("400 RequestTimeout");
        assertThat(objects.keys("box")).isEmpty();
    }

    @Test
    void aConnectionBeyondTheLimitWaitsForAnotherToClose() throws IOException {
        useLimits(1, MEBIBYTE, Duration.ofSeconds(30));
        RawClient first = connect();
        assertThat(first.send(head("GET /_/health")).receive().status()).isEqualTo(200);
        try (RawClient second = connect()) {
            second.send(head("PUT /box/a", "Content-Length: 0"));
            assertThat(first.send(head("GET /box/a")).receive().status()).isEqualTo(404);
            first.close();

            assertThat(second.receive().status()).isEqualTo(200);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aClientThatVanishesGivesBackItsConnectionAndItsShareOfTheBudget(boolean reset) throws IOException {
        useLimits(1, MEBIBYTE, Duration.ofMinutes(1));
        String value = "x".repeat(MEBIBYTE);
        for (String sent : List.of(
                "",
                "GET /box/a HT",
                head("GET /box/a").repeat(20),
                head("PUT /box/a", "Content-Length: 10") + "short",
                head("PUT /box/a", EXPECT, CHUNKED),
                head("PUT /box/a?acl", "Content-Length: 10"),
                head("PUT /box/a", "Content-Length: 9000000") + "x")) {
            try (RawClient client = connect()) {
                client.send(head("HEAD /_/health")).receiveHead();
                client.send(sent);
                if (reset) {
                    client.resetOnClose();
                }
            }

            assertThat(send("PUT /box/a", value).status()).as(sent).isEqualTo(200);
        }
    }

    @Test
    void stoppingFinishesRequestsInFlightAndClosesIdleConnections() throws IOException {
        CompletionStage<?> stopped;
        try (RawClient idle = connect();
                RawClient busy = connect()) {
            idle.send(head("GET /_/health")).receive();
            busy.send(head("PUT /box/a", EXPECT, "Content-Length: 5")).receive();

            stopped = server.stop(Duration.ofMinutes(1));

            assertThat(idle.isClosedByServer()).isTrue();
            assertThat(stopped).isNotDone();
            assertThat(busy.send("value").receive().status()).isEqualTo(200);
            assertThat(busy.isClosedByServer()).isTrue();
            assertThat(stopped).succeedsWithin(Duration.ofSeconds(20));
        }
        assertThat(objects.keys("box")).containsExactly("a");
        assertThatThrownBy(this::connect).isInstanceOf(ConnectException.class);
    }

    @Test
    void stoppingCutsOffARequestThatOutlastsTheGrace() throws Exception {
        objects.gate = new CompletableFuture<>();
        try (RawClient client = connect()) {
            client.send(head("GET /box/a"));
            objects.begun.acquire();

            assertThat(server.stop(Duration.ofMillis(20))).succeedsWithin(Duration.ofSeconds(20));
            assertThatThrownBy(client::receive).isInstanceOf(IOException.class);
        }
    }

    @Test
    void aPortInUseIsNamed() {
        assertThatThrownBy(() -> bind(server.port(), HttpLimits.DEFAULT))
                .cause()
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("port " + server.port() + " is in use");
    }

    @Test
    void anOpenNodeAnswersOnlyToNamesThatCannotBeRebound() throws IOException {
        for (String path : List.of("/_/cluster", "/box?list-type=2")) {
            for (String host : List.of(
                    "page.example",
                    "localhost.page.example",
                    "127.0.0.1.page.example:80",
                    "page",
                    "[::1]:9",
                    "10.0.0.1")) {
                try (RawClient client = connect()) {
                    client.send("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n");
                    assertThat(client.receive().status()).as(host).isEqualTo(host.contains("page") ? 403 : 200);
                }
            }
        }
    }

    @Test
    void aForeignWebPageCanDoNothing() throws IOException {
        assertThat(send("POST /_/plan", "{}", "Origin: http://page.example").error())
                .isEqualTo("403 AccessDenied");
        assertThat(send("PUT /box/a", "x", "Origin: http://localhost:1").error())
                .isEqualTo("403 AccessDenied");
        assertThat(send("PUT /box/a", "x", "Origin: null").error()).isEqualTo("403 AccessDenied");
        try (RawClient rebound = connect()) {
            rebound.send("PUT /box/a HTTP/1.1\r\nHost: page.example\r\nOrigin: http://page.example\r\n\r\n");
            assertThat(rebound.receive().error()).isEqualTo("403 AccessDenied");
        }
        assertThat(objects.keys("box")).isEmpty();
        assertThat(send("POST /_/plan", "{}", "Origin: http://localhost").status())
                .isEqualTo(200);
    }
}
