package farthing.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.http.RawClient.Received;
import farthing.protocols.proxy.Failure;
import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectRoutesTest extends ServerFixture {
    private static final String DIGITS = "123456789";
    private static final String DIGITS_ETAG = "\"25f9e794323b453885f5181f1b624d0b\"";

    @Test
    void anObjectComesBackWithItsHeadersByteForByte() throws IOException {
        Received put = send(
                "PUT /box/a",
                DIGITS,
                "Content-Type: Text/Plain;charset=utf-8",
                "Content-Encoding: GZIP",
                "X-Amz-Meta-Place: caf" + (char) 0xE9,
                "x-amz-meta-twice: 1",
                "x-amz-meta-twice: 2");

        assertThat(put.headers()).containsEntry("etag", DIGITS_ETAG).containsEntry("x-farthing-rounds", "2");
        for (String method : List.of("GET", "HEAD")) {
            Received read = call(method + " /box/a");
            assertThat(read.headers())
                    .containsEntry("etag", DIGITS_ETAG)
                    .containsEntry("content-length", "9")
                    .containsEntry("content-type", "Text/Plain;charset=utf-8")
                    .containsEntry("content-encoding", "GZIP")
                    .containsEntry("x-amz-meta-place", "caf" + (char) 0xE9)
                    .containsEntry("x-amz-meta-twice", "1,2")
                    .containsEntry("x-farthing-rounds", "2")
                    .containsKey("x-amz-request-id");
            assertThat(read.header("last-modified")).matches("\\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT");
        }
        assertThat(call("DELETE /box/a").status()).isEqualTo(204);
        assertThat(call("GET /box/a").error()).isEqualTo("404 NoSuchKey");
        assertThat(call("DELETE /box/a").status()).isEqualTo(204);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1 << 20})
    void valuesOfEverySizeSurvive(int size) throws IOException {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        String value = new String(bytes, ISO_8859_1);
        send("PUT /box/a", value);

        try (RawClient client = connect()) {
            assertThat(client.send(RawClient.head("HEAD /box/none"))
                            .receiveHead()
                            .status())
                    .isEqualTo(404);
            assertThat(client.send(RawClient.head("HEAD /box/a")).receiveHead().headers())
                    .containsEntry("content-length", String.valueOf(size))
                    .containsEntry("content-type", "binary/octet-stream");
            assertThat(client.send(RawClient.head("GET /box/a")).receive().body())
                    .isEqualTo(value);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "a+b, a+b",
        "a%20b, a b",
        "a%2Fb, a/b",
        "a%252Fb, a%2Fb",
        "a//b, a//b",
        "/a, /a",
        "a/, a/",
        "., .",
        "../x, ../x",
        "a/./b/.., a/./b/..",
        "http://h/p%3Fq, http://h/p?q",
        "%F0%9F%98%80, 😀",
        "a[1]|{2}, a[1]|{2}",
        "%C3%A9, é",
        "Ã©, é"
    })
    void keysAreOpaque(String sent, String key) throws IOException {
        send("PUT /box/" + sent, "x");

        assertThat(objects.keys("box")).containsExactly(key);
        assertThat(call("GET /box/" + sent).body()).isEqualTo("x");
    }

    @Test
    void badKeysAndOversizedMetadataAreRefused() throws IOException {
        for (String key : List.of("%FF", "%C3", "%C0%AF", "%ED%A0%80", "100%", "%zz")) {
            assertThat(send("PUT /box/" + key, "x").error()).isEqualTo("400 InvalidURI");
        }
        assertThat(send("PUT /box/" + "%C3%A9".repeat(512) + "a", "x").error()).isEqualTo("400 KeyTooLongError");
        assertThat(send("PUT /box/a", "x", "x-amz-meta-a: " + "v".repeat(2048)).error())
                .isEqualTo("400 MetadataTooLarge");
        assertThat(objects.keys("box")).isEmpty();
        assertThat(send("PUT /box/" + "%C3%A9".repeat(512), "x", "x-amz-meta-a: " + "v".repeat(2047))
                        .status())
                .isEqualTo(200);
    }

    /** The CRCs are the check values that their definitions give for these nine digits. */
    @ParameterizedTest
    @CsvSource({
        "Content-MD5, 25f9e794323b453885f5181f1b624d0b",
        "x-amz-checksum-crc32, cbf43926",
        "x-amz-checksum-crc32c, e3069283",
        "x-amz-checksum-crc64nvme, ae8b14860a799888",
        "x-amz-checksum-sha1, f7c3bc1d808e04732adf679965ccc34ca7ae3441",
        "x-amz-checksum-sha256, 15e2b0d3c33891ebb0f1ef609ec419420c20e320ce94c65fbc8c3312448eb225"
    })
    void aDeclaredDigestIsVerified(String name, String hex) throws IOException {
        String header =
                name + ": " + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(hex));

        assertThat(send("PUT /box/a", "damaged", header).error()).isEqualTo("400 BadDigest");
        assertThat(send("PUT /box/a", DIGITS, name + ": ???").error()).isEqualTo("400 InvalidDigest");
        assertThat(objects.keys("box")).isEmpty();
        assertThat(send("PUT /box/a", DIGITS, header).status()).isEqualTo(200);
    }

    @Test
    void whatIsNotBuiltChangesNothing() throws IOException {
        send("PUT /box/a", "old");
        for (String method : List.of("PUT", "DELETE")) {
            for (String query : List.of("acl", "tagging=", "uploads", "partNumber=1", "uploadId=2&acl", "new")) {
                assertThat(call(method + " /box/a?" + query).error()).isEqualTo("501 NotImplemented");
                assertThat(call(method + " /box?" + query).error()).isEqualTo("501 NotImplemented");
            }
            for (String header : List.of(
                    "If-Match: *",
                    "If-None-Match: *",
                    "Content-Range: bytes 3-5/6",
                    "x-amz-tagging: a=b",
                    "x-amz-expected-bucket-owner: other",
                    "x-amz-server-side-encryption: AES256",
                    "x-amz-object-lock-mode: COMPLIANCE",
                    "x-amz-acl: public-read")) {
                assertThat(send(method + " /box/a", "new", header).error()).isEqualTo("501 NotImplemented");
            }
        }
        assertThat(call("POST /box/a?restore").error()).isEqualTo("501 NotImplemented");
        assertThat(call("PATCH /box/a").error()).isEqualTo("405 MethodNotAllowed");
        assertThat(call("GET /box/a?x-id=GetObject").body()).isEqualTo("old");
    }

    @ParameterizedTest
    @CsvSource({
        "bytes=0-1, 206, 12, bytes 0-1/9",
        "bytes=-3, 206, 789, bytes 6-8/9",
        "bytes=-30, 206, 123456789, bytes 0-8/9",
        "bytes=7-, 206, 89, bytes 7-8/9",
        "bytes=8-99999999999999999999, 206, 9, bytes 8-8/9",
        "bytes=9-, 416, InvalidRange, bytes */9",
        "bytes=-0, 416, InvalidRange, bytes */9",
        "bytes=3-2, 200, 123456789,",
        "'bytes=0-1,3-4', 200, 123456789,"
    })
    void aSingleRangeIsServed(String range, int status, String body, String contentRange) throws IOException {
        send("PUT /box/a", DIGITS);

        Received answer = call("GET /box/a", "Range: " + range);

        assertThat(answer.error()).isEqualTo(status + " " + body);
        assertThat(answer.header("content-range")).isEqualTo(contentRange);
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET /box/a", "HEAD /box/a"})
    void readsHonourTheirConditions(String read) throws IOException {
        send("PUT /box/a", DIGITS);
        String modified = call(read).header("last-modified");
        String longAgo = "Thu, 01 Jan 1970 00:00:00 GMT";

        assertThat(call(read, "If-None-Match: \"other\", W/" + DIGITS_ETAG).status())
                .isEqualTo(304);
        assertThat(call(read, "If-None-Match: \"other\"", "If-Modified-Since: " + modified)
                        .status())
                .isEqualTo(200);
        assertThat(call(read, "If-Modified-Since: " + modified).status()).isEqualTo(304);
        assertThat(call(read, "If-Match: \"other\"").status()).isEqualTo(412);
        assertThat(call(read, "If-Unmodified-Since: " + longAgo).status()).isEqualTo(412);
        assertThat(call(read, "If-Match: " + DIGITS_ETAG, "If-Unmodified-Since: " + longAgo)
                        .status())
                .isEqualTo(200);
        assertThat(call(read, "Range: bytes=0-1", "If-Range: \"other\"").status())
                .isEqualTo(200);
        assertThat(call(read, "Range: bytes=0-1", "If-Range: " + DIGITS_ETAG).status())
                .isEqualTo(206);
    }

    @ParameterizedTest
    @CsvSource({
        "NO_QUORUM, 503 ServiceUnavailable",
        "BUSY, 503 SlowDown",
        "FULL, 507 InsufficientStorage",
        "NO_BUCKET, 404 NoSuchBucket",
        "CORRUPT, 500 InternalError"
    })
    void failuresBecomeStatuses(Failure failure, String error) throws IOException {
        objects.failure = failure;

        for (String request : List.of("PUT /box/a", "DELETE /box/a", "GET /box/a", "GET /box?list-type=2")) {
            Received answer = send(request, "");
            assertThat(answer.error()).isEqualTo(error);
            assertThat(answer.header("x-farthing-rounds")).isEqualTo("2");
            assertThat(answer.body()).contains("<RequestId>" + answer.header("x-amz-request-id"));
            assertThat(answer.body().contains("may still take effect"))
                    .isEqualTo(failure == Failure.NO_QUORUM && !request.startsWith("GET"));
        }
    }

    @Test
    void aNodeThatIsNotReadySaysSo() throws IOException {
        admin.ready = false;

        assertThat(call("GET /box/a").error()).isEqualTo("503 ServiceUnavailable");
        assertThat(call("GET /_/health").error()).isEqualTo("503 ServiceUnavailable");
    }

    @Test
    void bucketsAreCreatedListedAndDeleted() throws IOException {
        assertThat(send("PUT /second/", "<CreateBucketConfiguration/>").header("location"))
                .isEqualTo("/second");
        assertThat(call("PUT /second").error()).isEqualTo("409 BucketAlreadyOwnedByYou");
        assertThat(call("PUT /Bad_Name").error()).isEqualTo("400 InvalidBucketName");
        assertThat(send("PUT /third", "a file sent without a key").error()).isEqualTo("400 MalformedXML");
        assertThat(call("GET /").body())
                .contains("<Name>box</Name>", "<Name>second</Name>")
                .doesNotContain("third");

        objects.add("second", "a");
        assertThat(call("DELETE /second").error()).isEqualTo("409 BucketNotEmpty");
        call("DELETE /second/a");
        assertThat(call("DELETE /second").status()).isEqualTo(204);
        assertThat(call("HEAD /second").status()).isEqualTo(404);
    }

    @Test
    void aBucketIsNotCreatedWithLessThanItsConfigurationAsksFor() throws IOException {
        String start = "<CreateBucketConfiguration>";
        String end = "</CreateBucketConfiguration>";

        assertThat(send("PUT /new", start + "<Tags><Tag/></Tags>" + end).error())
                .isEqualTo("501 NotImplemented");
        assertThat(send("PUT /new", start).error()).isEqualTo("400 MalformedXML");
        assertThat(send("PUT /new", start + "<LocationConstraint>EU</LocationConstraint>" + end)
                        .status())
                .isEqualTo(200);
    }

    @Test
    void headBucketNamesTheRegion() throws IOException {
        assertThat(call("HEAD /box").header("x-amz-bucket-region")).isEqualTo("us-east-1");
    }

    @Test
    void aVirtualHostedRequestIsNotTakenForOneOnAnotherBucket() throws IOException {
        call("PUT /logs");
        try (RawClient client = connect()) {
            client.send("DELETE /logs HTTP/1.1\r\nHost: box.localhost:9000\r\n\r\n");
            assertThat(client.receive().error()).isEqualTo("501 NotImplemented");
            client.send("GET /logs HTTP/1.1\r\nHost: node.localhost:9000\r\n\r\n");
            assertThat(client.receive().status()).isEqualTo(200);
        }
    }

    @Test
    void headersThatAPresignerMovedIntoTheQueryCount() throws IOException {
        String emptyChecksum = "x-amz-checksum-crc32=AAAAAA%3D%3D&x-amz-sdk-checksum-algorithm=CRC32";
        assertThat(send("PUT /box/a?x-amz-acl=private&X-Amz-Meta-Note=a%20b&" + emptyChecksum, "x")
                        .status())
                .isEqualTo(200);
        assertThat(call("GET /box/a").header("x-amz-meta-note")).isEqualTo("a b");

        String checked = "PUT /box/a?x-amz-checksum-crc32=y%2FQ5Jg%3D%3D";
        assertThat(send(checked, "other").error()).isEqualTo("400 BadDigest");
        assertThat(send(checked, "123456789").status()).isEqualTo(200);
        assertThat(call("GET /box/a?X-Amz-Checksum-Mode=ENABLED").header("x-amz-checksum-crc32"))
                .isEqualTo("y/Q5Jg==");
        for (String query : List.of("x-amz-acl=public-read", "x-amz-server-side-encryption=AES256")) {
            assertThat(send("PUT /box/a?" + query, "x").error()).isEqualTo("501 NotImplemented");
        }
        for (String query : List.of("x-amz-meta-a=%0D%0Ab:c", "x-amz-meta-a%3Ab=c", "x-amz-meta-sent=2")) {
            assertThat(send("PUT /box/a?" + query, "x", "x-amz-meta-sent: 1").error())
                    .isEqualTo("400 InvalidArgument");
        }
    }

    @Test
    void withoutTheVotersOnlyKnownBucketsAreAnsweredFor() throws IOException {
        admin.votersAnswer = false;

        assertThat(call("HEAD /box").status()).isEqualTo(200);
        assertThat(call("HEAD /unknown").status()).isEqualTo(503);
        assertThat(call("GET /").body()).contains("<Name>box</Name>");
    }
}
