package farthing.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.http.FakeAdmin;
import farthing.http.ServerFixture;
import farthing.http.wire.HttpException;
import farthing.json.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdminCommandsTest extends ServerFixture {
    private static final String CODED = "{\"layout\": {\"protocol\": \"cas\", \"k\": 2, \"sites\": "
            + Json.pretty(Json.array(FakeAdmin.SITES)) + "}}";

    @TempDir
    Path folder;

    private record Result(int exitCode, String out, String err) {}

    @Test
    void statusListsTheNodes() {
        assertThat(run("status").out()).contains("0000000000000003", "down", "2 of 3 nodes up");
        assertThat(Json.parse(run("status", "--json").out()).get("nodes")).hasSize(3);
    }

    @Test
    void aTenantGetsGrantsAndKeysAndIsDeleted() {
        assertThat(run("tenant", "create", "alice", "--grant", "box=read", "--grant", "later=write")
                        .out())
                .contains("read", "the name is reserved");
        assertThat(run("tenant", "create", "alice")).isEqualTo(failure("tenant alice exists already"));
        assertThat(run("tenant", "set", "alise")).isEqualTo(failure("there is no tenant alise"));
        JsonNode key = Json.parse(run("tenant", "add-key", "alice", "--json").out());
        String id = key.get("accessKey").asText();

        assertThat(run("tenant", "set", "alice").out())
                .contains(id)
                .doesNotContain("box", key.get("secretKey").asText());
        assertThat(run("tenant", "revoke-key", "alice", id).exitCode()).isZero();
        assertThat(run("tenant", "show", "alice").out()).contains("no keys");
        assertThat(run("tenant", "list").out()).contains("alice");
        assertThat(run("tenant", "delete", "alice").exitCode()).isZero();
        assertThat(run("tenant", "list").out()).doesNotContain("alice");
    }

    @Test
    void aBucketIsCreatedOnceAndDeleted() throws IOException {
        assertThat(run("bucket", "create", "coded", file(CODED)).out()).contains("CAS(3, 2)", "stable");
        assertThat(run("bucket", "create", "coded")).isEqualTo(failure("bucket coded exists already"));
        assertThat(run("bucket", "list").out()).containsSubsequence("box", "ABD(3)", "coded", "CAS(3, 2)");
        assertThat(run("bucket", "delete", "coded").exitCode()).isZero();
        assertThat(run("bucket", "set", "coded", file(CODED))).isEqualTo(failure("there is no bucket coded"));
        assertThat(run("bucket", "create", "safe", file("{\"tolerate\": 2}")).exitCode())
                .isEqualTo(2);
        assertThat(run("bucket", "delete", "../nodes/1").err()).contains("a bucket's name has");
    }

    @Test
    void aMoveIsShownAndAwaited() throws IOException {
        assertThat(run("bucket", "set", "box", file(CODED)).out()).contains("moving: 0 of 6 groups done");
        admin.startMove("box", 0);
        assertThat(run("bucket", "show", "box", "--groups").out()).contains("5 of 10 keys", "ABD(3) to CAS(3, 2)");

        AtomicInteger reads = new AtomicInteger();
        admin.beforeRead = () -> {
            if (reads.incrementAndGet() == 2) {
                throw HttpException.notReady();
            } else if (reads.get() == 3) {
                admin.finishMove("box");
            }
        };
        Result waited = run("bucket", "show", "box", "--wait");

        assertThat(waited.out()).contains("stable");
        assertThat(waited.err().lines()).noneMatch(line -> line.startsWith("farthing:"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void progressIsDrawnOnlyOnATerminalAndThenErased(boolean terminal) {
        StringWriter drawn = new StringWriter();
        Iterator<JsonNode> answers = List.of(Json.parse("""
                        {"moving": true, "progress": {"groups": 6, "groupsDone": 2, "keys": 8, "keysSwept": 2}}"""), Json.parse("{}")).iterator();

        new Waiter(new PrintWriter(drawn), terminal).await(answers::next, JsonNode::isEmpty, BucketReport::progressBar);

        assertThat(drawn.toString())
                .matches(terminal ? "\r\\[#{15}\\.{15}] 2 of 6 groups done, 2 of 8 keys\r\r +\r" : "");
    }

    @Test
    void aNodeIsRemoved() {
        run("bucket", "delete", "box");

        assertThat(run("cluster", "remove-node", "0000000000000002").out()).contains("is draining");
        admin.finishDrain();
        assertThat(run("cluster", "remove-node", "0000000000000003", "--wait").out())
                .startsWith("Removed node");
        assertThat(run("cluster", "remove-node", "tokyo").err()).contains("not a node's id");
    }

    @Test
    void thePrintedTopologyCanBeEditedAndPutBack() throws IOException {
        JsonNode topology = Json.parse(run("cluster", "topology", "--json").out());
        ((ObjectNode) topology.at("/sites/0")).put("egressUsdPerGb", 0.00051);

        assertThat(run("cluster", "topology", file(Json.pretty(topology))).out())
                .contains("0.00051", "Round trip ms");
        assertThat(admin.catalog().orElseThrow().topology().sites().get(0).egressUsdPerGb())
                .isEqualTo(0.00051);
    }

    @Test
    void anUnreachableEndpointIsOneLine() {
        server.stop(Duration.ZERO).toCompletableFuture().join();

        assertThat(run("status").err()).hasLineCount(1).startsWith("farthing: cannot connect to " + endpoint());
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1:1", "ftp://127.0.0.1", "http://", "http://127.0.0.1:99999", "http://a b", ""})
    void aMalformedEndpointIsOneLine(String endpoint) {
        assertThat(runAt(endpoint, "status"))
                .isEqualTo(failure("the endpoint '" + endpoint + "' is not a URL such as http://127.0.0.1:9000"));
    }

    private static Result failure(String message) {
        return new Result(1, "", "farthing: " + message + System.lineSeparator());
    }

    private String file(String content) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "input", ".json"), content)
                .toString();
    }

    private String endpoint() {
        return "http://127.0.0.1:" + server.port();
    }

    private Result run(String... arguments) {
        return runAt(endpoint(), arguments);
    }

    private static Result runAt(String endpoint, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] all = Stream.concat(Arrays.stream(arguments), Stream.of("--endpoint", endpoint))
                .toArray(String[]::new);
        return new Result(Main.run(new PrintWriter(out), new PrintWriter(err), all), out.toString(), err.toString());
    }
}
