package farthing.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.bench.Access;
import farthing.bench.Bench;
import farthing.bench.Endpoint;
import farthing.bench.Load;
import farthing.cli.Main;
import farthing.http.auth.Credentials;
import farthing.json.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The load generator against the real routes. */
@Timeout(30)
class BenchCommandTest extends ServerFixture {
    @TempDir
    Path folder;

    private Optional<Credentials> root = Optional.empty();
    private SSLContext tls;

    private record Result(int exitCode, String out, String err) {}

    @Override
    Optional<Credentials> root() {
        return root;
    }

    @Override
    SSLContext tls() {
        return tls;
    }

    @Test
    void aRunLeavesOnlyTheUsersObjectsAndAHistoryThatChecks() {
        objects.add("box", "0");
        String history = folder.resolve("history").toString();

        Result result = bench(
                "box --rate 200 --connections 8 --duration 0.2 --warm-up 0.1 --keys 5 --size 20kB --read-ratio 0.5 --json",
                "--history",
                history);

        JsonNode report = Json.parse(result.out());
        assertThat(result.exitCode()).isZero();
        assertThat(report.path("requests").asInt()).isEqualTo(40);
        assertThat(report.at("/total/get/absent").asInt(-1)).isZero();
        assertThat(report.at("/total/put/meanRounds").asInt()).isEqualTo(FakeObjects.ROUNDS);
        assertThat(objects.keys("box")).containsExactly("0");
        assertThat(run("check", history).out())
                .contains("65 operations on 5 keys")
                .doesNotContain("Not");
    }

    @Test
    void aClosedLoopOverHttpsPrintsATableAndCanKeepItsObjects() throws IOException {
        Issued authority = Issued.authority("authority");
        tls = authority.issue("node").certifiedKey().serverContext();
        useLimits(64, 8 << 20, Duration.ofSeconds(30));
        Path file = Files.writeString(folder.resolve("ca.pem"), authority.certificatePem());

        Result result = bench(
                "box --clients 2 --duration 0.1 --warm-up 0 --keys 3 --distribution Latest --keep",
                "--ca",
                file.toString());

        assertThat(result.out()).contains("Closed loop of 2 clients", "p99.9", "GET", "objects stay in the bucket");
        assertThat(objects.keys("box")).hasSize(3).allMatch(key -> key.matches("bench-[0-9a-f]{12}/[0-2]"));
    }

    @Test
    void requestsAreSigned() throws InterruptedException {
        root = Optional.of(new Credentials("root", "secret"));
        useLimits(64, 8 << 20, Duration.ofSeconds(30));
        Load load = new Load(
                "box",
                new Load.Open(100, 2),
                2,
                Load.Distribution.ZIPF,
                1,
                0.5,
                8,
                true,
                false,
                Duration.ZERO,
                Duration.ofMillis(100),
                Duration.ofSeconds(10),
                1);
        List<Endpoint> endpoints = List.of(new Endpoint(URI.create(endpoint()), "a", 1));

        JsonNode report =
                new Bench(load, endpoints, new Access(root.get(), null), Json::object, null).run(progress -> {});

        assertThat(report.path("failed").asInt(-1)).isZero();
        assertThat(bench("box").err()).contains("cannot read bucket box", "(403)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "nothing | cannot read bucket nothing",
                "../_/nodes | a bucket's name has",
                "box --rate 5 --clients 5 | not both",
                "box --rate NaN | --rate must be from 0.01 to 1000000, but is NaN",
                "box --connections 4 | --connections goes with --rate",
                "box --clients 0 | --clients must be from 1 to 4096",
                "box --read-ratio 90 | --read-ratio must be from 0 to 1, but is 90",
                "box --size 4 | --size must be from 8",
                "box --size big | --size must be like",
                "box --distribution normal | uniform, zipf or latest",
                "box --endpoint http://127.0.0.1:99999=0 | must be a number above 0",
                "box --history - | --history needs a file"
            })
    void badInputIsOneLineAndWritesNothing(String arguments, String message) {
        Result result = bench(arguments);

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.err()).hasLineCount(1).contains(message);
        assertThat(objects.keys("box")).isEmpty();
    }

    private String endpoint() {
        return (tls == null ? "http" : "https") + "://127.0.0.1:" + server.port();
    }

    private Result bench(String words, String... more) {
        return run(Stream.concat(
                        Stream.of(("bench --endpoint " + endpoint() + " " + words).split(" ", -1)), Stream.of(more))
                .toArray(String[]::new));
    }

    private static Result run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        return new Result(
                Main.run(new PrintWriter(out), new PrintWriter(err), arguments), out.toString(), err.toString());
    }
}
