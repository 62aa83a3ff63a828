package farthing.http;

import static farthing.http.RawClient.head;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.http.RawClient.Received;
import farthing.protocols.proxy.Failure;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransferRoutesTest extends ServerFixture {
    private static final String LARGE = "0123456789".repeat(300_000);
    private static final String FROM_A = "x-amz-copy-source: /box/a";

    @Test
    void aLargeObjectComesBackWholeOrInRanges() throws IOException {
        String etag = send("PUT /box/a", LARGE).header("etag");
        assertThat(call("GET /box/a", "If-Match: " + etag).body()).isEqualTo(LARGE);
        assertThat(call("GET /box/a?versionId=null", "Range: bytes=-3").body()).isEqualTo("789");
        assertThat(call("HEAD /box/a").header("content-length")).isEqualTo("3000000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x-amz-decoded-content-length: 9", "x-amz-meta-length: unknown"})
    void framingIsNotStoredAndATrailingChecksumIs(String length) throws IOException {
        String[] headers = {length, "Content-Encoding: gzip, aws-chunked", "x-amz-trailer: x-amz-checksum-crc32"};
        String body = "4\r\n1234\r\n5\r\n56789\r\n0\r\nx-amz-checksum-crc32:y/Q5Jg==\r\n\r\n";
        assertThat(send("PUT /box/a", body, headers).header("x-amz-checksum-crc32"))
                .isEqualTo("y/Q5Jg==");
        assertThat(send("PUT /box/a", body.replace("1234", "4321"), headers).error())
                .isEqualTo("400 BadDigest");
        assertThat(send("PUT /box/a", body.substring(0, 19), headers).error()).isEqualTo("400 IncompleteBody");
        assertThat(send("PUT /box/a", "plain\r\n", headers).error()).isEqualTo("400 InvalidRequest");
        Received read = call("GET /box/a", "x-amz-checksum-mode: ENABLED");
        assertThat(read.body()).isEqualTo("123456789");
        assertThat(read.headers())
                .containsEntry("content-encoding", "gzip")
                .containsEntry("x-amz-checksum-crc32", "y/Q5Jg==");
        assertThat(call("GET /box/a").headers()).doesNotContainKey("x-amz-checksum-crc32");
        assertThat(call("GET /box/a", "x-amz-checksum-mode: ENABLED", "Range: bytes=1-")
                        .headers())
                .doesNotContainKey("x-amz-checksum-crc32");
    }

    @Test
    void anUploadThatFailsMidwayGetsItsErrorAndLeavesTheOldValue() throws IOException {
        send("PUT /box/a", "old");
        try (RawClient client = connect()) {
            client.send(head("PUT /box/a", "Content-Length: 4000000") + LARGE).endOutput();
            assertThat(client.receive().error()).isEqualTo("400 IncompleteBody");
        }
        objects.transfers.failure = Failure.FULL;
        assertThat(send("PUT /box/a", LARGE.repeat(8)).error()).isEqualTo("507 InsufficientStorage");
        objects.transfers.failure = null;
        useLimits(8, 1 << 20, Duration.ofMillis(50));
        assertThat(call("PUT /box/a", "Content-Length: 4000000").error()).isEqualTo("400 RequestTimeout");
        assertThat(call("GET /box/a").body()).isEqualTo("old");
    }

    @Test
    void aDownloadThatFailsMidwayCutsTheConnection() throws IOException {
        send("PUT /box/a", LARGE);
        objects.transfers.gate = new CompletableFuture<>();
        try (RawClient client = connect()) {
            client.send(head("GET /box/a")).receiveHead();
            client.read(LARGE.length() - 1);
            objects.transfers.failure = Failure.NO_QUORUM;
            objects.transfers.gate.complete(true);
            assertThatThrownBy(() -> client.read(1)).isInstanceOf(java.net.SocketException.class);
        }
    }

    @Test
    void stoppingLetsADownloadFinish() throws IOException {
        send("PUT /box/a", LARGE);
        objects.transfers.gate = new CompletableFuture<>();
        try (RawClient client = connect()) {
            client.send(head("GET /box/a")).receiveHead();
            server.stop(Duration.ofMinutes(1));
            objects.transfers.gate.complete(true);
            assertThat(client.read(LARGE.length())).isEqualTo(LARGE);
            assertThat(client.isClosedByServer()).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"box, <CopyObjectResult", "none, <Error><Code>NoSuchBucket"})
    void aSlowCopySendsSpacesAndThenItsOutcome(String bucket, String outcome) throws IOException {
        useQuietTime(Duration.ofMillis(20));
        send("PUT /box/a", "value");
        objects.transfers.gate = new CompletableFuture<>();
        try (RawClient client = connect()) {
            assertThat(client.send(head("PUT /" + bucket + "/b", FROM_A))
                            .receiveHead()
                            .status())
                    .isEqualTo(200);
            assertThat(client.chunk()).startsWith("<?xml");
            assertThat(client.chunk()).isEqualTo(" ");
            objects.transfers.gate.complete(true);
            assertThat(client.remainingChunks().strip()).startsWith(outcome);
        }
    }

    @Test
    void aSlowListingThatFailsNeverLooksEmpty() throws IOException {
        useQuietTime(Duration.ofMillis(20));
        objects.gate = new CompletableFuture<>();
        try (RawClient client = connect()) {
            client.send(head("GET /box")).receiveHead();
            objects.failure = Failure.NO_QUORUM;
            objects.gate.complete(true);
            assertThatThrownBy(client::remainingChunks).isInstanceOf(java.net.SocketException.class);
        }
    }

    @Test
    void aCopyFollowsItsDirectiveAndConditions() throws IOException {
        String etag = send("PUT /box/a", LARGE, "x-amz-meta-a: old").header("etag");
        call("PUT /box/b", FROM_A, "x-amz-meta-a: new", "x-amz-copy-source-if-match: " + etag);
        assertThat(call("HEAD /box/b").headers())
                .containsEntry("x-amz-meta-a", "old")
                .containsEntry("etag", etag);
        assertThat(call("PUT /box/c", FROM_A, "x-amz-copy-source-if-none-match: " + etag)
                        .status())
                .isEqualTo(412);
        assertThat(call("PUT /box/c", "x-amz-copy-source: box%2Fnone").error()).isEqualTo("404 NoSuchKey");
        assertThat(call("DELETE /box/a", FROM_A).status()).isEqualTo(501);
        assertThat(call("PUT /box/a", FROM_A).error()).isEqualTo("400 InvalidRequest");
        call("PUT /box/a", FROM_A, "x-amz-meta-a: new", "x-amz-metadata-directive: REPLACE");
        assertThat(call("HEAD /box/a").headers())
                .containsEntry("x-amz-meta-a", "new")
                .containsEntry("etag", etag);
    }

    @Test
    void anOverrideReplacesAHeaderButCannotAddOne() throws IOException {
        send("PUT /box/a", "x", "Content-Type: a/b");
        assertThat(call("GET /box/a?response-content-type=c/d&response-expires=%C4%8A")
                        .headers())
                .containsEntry("content-type", "c/d")
                .containsEntry("expires", "" + (char) 0xC4 + (char) 0x8A);
        assertThat(call("GET /box/a?response-expires=0%0D%0Aa:b").error()).isEqualTo("400 InvalidArgument");
    }

    @Test
    void aBatchDeletesKeyByKey() throws IOException {
        List.of(" a&", "b", "c").forEach(key -> objects.add("box", key));
        String named = "<Object><Key> a&amp;</Key></Object><Object><Key>b</Key><VersionId>null</VersionId></Object>"
                + "<Object><Key>c</Key><VersionId>3</VersionId></Object>";
        assertThat(send("POST /box?delete", "<Delete>" + named + "</Delete>").body())
                .contains("<Deleted><Key> a&amp;</Key>", "<Deleted><Key>b</Key>", "NoSuchVersion");
        assertThat(call("GET /box?versions").body())
                .containsOnlyOnce("<Version><Key>c</Key>")
                .containsOnlyOnce("<Version>");
        String one = "<Object><Key>c</Key></Object>";
        for (String refused : List.of(
                "<Delete>" + one.repeat(1001) + "</Delete>",
                "<!DOCTYPE Delete [<!ENTITY e \"c\">]><Delete><Object><Key>&e;</Key></Object></Delete>",
                "<Delete>" + one)) {
            assertThat(send("POST /box?delete", refused).error()).isEqualTo("400 MalformedXML");
        }
        assertThat(call("POST /box?delete", "Content-Length: 5000000").error()).isEqualTo("400 EntityTooLarge");
        assertThat(send("POST /none?delete", "<Delete>" + one + "</Delete>").error())
                .isEqualTo("404 NoSuchBucket");
        assertThat(objects.keys("box")).containsExactly("c");
        assertThat(send("POST /box?delete", "<Delete><Quiet>true</Quiet>" + one.repeat(1000) + "</Delete>")
                        .body())
                .doesNotContain("<Key>");
        assertThat(objects.keys("box")).isEmpty();
    }
}
