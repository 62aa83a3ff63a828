package farthing.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import farthing.json.HistoryJson;
import farthing.json.Json;
import farthing.protocols.history.LinearizabilityChecker;
import farthing.protocols.history.Operation;
import farthing.protocols.history.Operation.Outcome;
import farthing.protocols.history.Verdict;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs against a server that misbehaves as each test asks. */
@Timeout(30)
class BenchTest {
    private final StringWriter history = new StringWriter();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger requests = new AtomicInteger();
    private HttpServer server;

    @AfterEach
    void stopServer() {
        if (server != null) {
            server.stop(0);
        }
        threads.shutdownNow();
    }

    @Test
    void aStallCountsAgainstEveryRequestThatItHeldUp() throws Exception {
        JsonNode report = run(new Load.Open(100, 1), 0, 5000, exchange -> {
            if (requests.incrementAndGet() == 1) {
                long end = System.nanoTime() + Duration.ofMillis(500).toNanos();
                while (end - System.nanoTime() > 0) {
                    LockSupport.parkNanos(end - System.nanoTime());
                }
            }
            answer(exchange, 200, "");
        });

        assertThat(requests).hasValue(20);
        assertThat(report.at("/sites/a/put/percentileMs/50").asDouble()).isGreaterThan(300);
        assertThat(report.path("keptRate").asBoolean(true)).isFalse();
        assertThat(report.path("notes").toString())
                .contains("The rate was not kept", "the bill could not be read: denied");
        assertThat(report.has("cost")).isFalse();
    }

    @Test
    void failuresAreCountedByStatusAndNeverImproveAPercentile() throws Exception {
        JsonNode report = run(new Load.Open(100, 4), 0, 5000, exchange -> {
            int turn = requests.incrementAndGet() % 10;
            answer(
                    exchange,
                    turn == 0 ? 503 : turn == 1 ? 403 : 200,
                    turn > 1 ? "" : "<Message>no " + turn + "</Message>");
        });

        assertThat(report.path("errors").toString())
                .isEqualTo(
                        "{\"403\":{\"example\":\"no 1\",\"requests\":2},\"503\":{\"example\":\"no 0\",\"requests\":2}}");
        assertThat(report.at("/total/put/percentileMs/50").isNumber()).isTrue();
        assertThat(report.at("/total/put/percentileMs/90").isNull()).isTrue();
        assertThat(recorded())
                .filteredOn(each -> each.outcome() == Outcome.UNKNOWN)
                .hasSize(2);
        assertThat(recorded())
                .filteredOn(each -> each.outcome() == Outcome.FAILED)
                .hasSize(2);
    }

    @Test
    void aSilentServerEndsInTimeoutsAndUnsentRequests() throws Exception {
        JsonNode report = run(new Load.Open(100, 1), 0, 600, exchange -> {});

        assertThat(report.path("failed").asInt()).isEqualTo(20);
        assertThat(report.path("errors").fieldNames()).toIterable().containsExactly("not sent", "timeout");
        assertThat(recorded()).allMatch(each -> each.outcome() == Outcome.UNKNOWN);
    }

    @Test
    void aValueThatNobodyWroteIsAnErrorAndAViolation() throws Exception {
        JsonNode report = run(new Load.Closed(1), 1, 5000, exchange -> answer(exchange, 200, "x".repeat(100)));

        assertThat(report.at("/errors/wrong value/requests")).isEqualTo(report.path("requests"));
        assertThat(report.path("notes").toString()).contains("A closed loop sends less");
        assertThat(LinearizabilityChecker.check(recorded(), 1000)).isInstanceOf(Verdict.Violation.class);
    }

    @Test
    void aValueIsKnownByItsNumberAndNotWhenCutOrMixed() throws IOException {
        Values values = new Values(40_000, 1);
        byte[] seventh = bytes(values, 7);
        byte[] mixed = bytes(values, 7);
        System.arraycopy(bytes(values, 8), 30_000, mixed, 30_000, 10_000);

        assertThat(read(values, seventh)).hasValue(7);
        assertThat(read(values, mixed)).isEmpty();
        assertThat(read(values, Arrays.copyOf(seventh, 39_999))).isEmpty();
        assertThat(read(values, Arrays.copyOf(seventh, 40_001))).isEmpty();
    }

    @Test
    void requestsScaleWithTheRateAndTheRestWithTime() {
        String bill = """
                {"buckets": {"a.b": {"requests": 100X, "crossSiteBytes": 900X, "networkUsd": 9X, "storedBytes": 5,
                  "storageUsdPerMonth": 7, "background": {"moves": {"crossSiteBytes": 100X, "networkUsd": 1X},
                  "upkeep": {"crossSiteBytes": 100X, "networkUsd": 1X},
                  "popularity": {"crossSiteBytes": 100X, "networkUsd": 1X}}}}, "cluster": {"networkUsd": 4X}}""";
        BillReading before = new BillReading(Json.parse(bill.replace("X", "")), 0);
        BillReading after = new BillReading(
                Json.parse(bill.replace("X", "0")), Duration.ofHours(73).toNanos());

        JsonNode cost = after.costSince(before, "a.b", 2);

        assertThat(cost.path("bytesPerRequest").asDouble()).isEqualTo(6);
        assertThat(cost.path("usdPerMillionRequests").asDouble()).isCloseTo(60_000, within(1e-6));
        assertThat(cost.at("/usdPerMonth/requests").asDouble()).isCloseTo(0.06 * 2 * 730 * 3600, within(1e-6));
        assertThat(cost.at("/usdPerMonth/background").asDouble()).isCloseTo(270, within(1e-6));
        assertThat(cost.at("/usdPerMonth/cluster").asDouble()).isCloseTo(360, within(1e-6));
        assertThat(cost.at("/usdPerMonth/storage").asDouble()).isEqualTo(7);
    }

    private JsonNode run(Load.Loop loop, double readRatio, int timeoutMillis, HttpHandler handler) throws Exception {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            if (exchange.getRequestURI().getPath().endsWith("/absent")) {
                answer(exchange, 404, "<Code>NoSuchKey</Code>");
            } else {
                handler.handle(exchange);
            }
        });
        server.start();
        Load load = new Load(
                "box",
                loop,
                5,
                Load.Distribution.UNIFORM,
                1,
                readRatio,
                100,
                false,
                true,
                Duration.ZERO,
                Duration.ofMillis(200),
                Duration.ofMillis(timeoutMillis),
                1);
        Endpoint endpoint = new Endpoint(
                URI.create("http://127.0.0.1:" + server.getAddress().getPort()), "a", 1);
        Supplier<JsonNode> bill = () -> {
            throw new IllegalStateException("denied");
        };
        return new Bench(load, List.of(endpoint), new Access(null, null), bill, history).run(progress -> {});
    }

    private List<Operation> recorded() {
        return HistoryJson.read(history.toString().getBytes(UTF_8));
    }

    private static void answer(HttpExchange exchange, int status, String body) throws IOException {
        exchange.getRequestBody().readAllBytes();
        exchange.sendResponseHeaders(status, body.isEmpty() ? -1 : body.length());
        exchange.getResponseBody().write(body.getBytes(UTF_8));
        exchange.close();
    }

    private static byte[] bytes(Values values, long number) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        values.write(number, out);
        return out.toByteArray();
    }

    private static OptionalLong read(Values values, byte[] bytes) throws IOException {
        return values.read(new ByteArrayInputStream(bytes), new byte[Values.BLOCK_BYTES]);
    }
}
