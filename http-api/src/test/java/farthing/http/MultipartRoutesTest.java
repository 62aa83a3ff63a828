package farthing.http;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.http.RawClient.Received;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultipartRoutesTest extends ServerFixture {
    private static final String FULL_PART = "x".repeat(5 << 20);

    @ParameterizedTest
    @ValueSource(strings = {"CRC32", "CRC32C", "CRC64NVME"})
    void partsMakeAnObjectWithTheChecksumOfAllItsBytes(String algorithm) throws IOException {
        String upload = create(
                "a", "x-amz-checksum-algorithm: " + algorithm, "x-amz-checksum-type: FULL_OBJECT", "Content-Type: a/b");
        String parts = part(upload, 1, FULL_PART) + part(upload, 3, "tail");
        assertThat(call("GET " + upload + "&max-parts=1").body())
                .contains("<IsTruncated>true", "<Size>5242880<")
                .doesNotContain("<Size>4<");
        Received completed = complete(upload, parts);
        assertThat(text(completed, "ETag")).endsWith("-2&quot;");
        assertThat(complete(upload, parts).body()).isEqualTo(completed.body());
        Received copied = call("PUT /box/b", "x-amz-copy-source: box/a");
        assertThat(text(completed, "Checksum" + algorithm)).isEqualTo(text(copied, "Checksum" + algorithm));
        Received last = call("GET /box/a?partNumber=2");
        assertThat(last.body()).isEqualTo("tail");
        assertThat(last.headers()).containsEntry("x-amz-mp-parts-count", "2").containsEntry("content-type", "a/b");
        assertThat(call("HEAD /box/a?partNumber=3").status()).isEqualTo(416);
        send("PUT /box/a", "other");
        assertThat(complete(upload, parts).error()).isEqualTo("404 NoSuchUpload");
    }

    @Test
    void aCompletionThatBreaksARuleLeavesTheUploadOpen() throws IOException {
        String upload = create("a", "x-amz-checksum-algorithm: SHA256");
        String first = part(upload, 1, "one");
        String second = part(upload, 2, "two");
        assertThat(complete(upload, first + second).error()).isEqualTo("400 EntityTooSmall");
        assertThat(complete(upload, second + first).error()).isEqualTo("400 InvalidPartOrder");
        assertThat(complete(upload, first.replace(">1<", ">2<")).error()).isEqualTo("400 InvalidPart");
        assertThat(complete(upload, first.repeat(10_001)).error()).isEqualTo("400 MalformedXML");
        assertThat(complete(upload, first, "x-amz-checksum-sha256: AAAA").error())
                .isEqualTo("400 BadDigest");
        assertThat(complete(upload, first, "x-amz-mp-object-size: 4").error()).isEqualTo("400 InvalidRequest");
        assertThat(complete(upload, first, "If-None-Match: *").status()).isEqualTo(501);
        assertThat(send("PUT " + upload + "&partNumber=10001", "x").error()).isEqualTo("400 InvalidArgument");
        assertThat(call("DELETE " + upload).status()).isEqualTo(204);
        assertThat(complete(upload, first).error()).isEqualTo("404 NoSuchUpload");
        assertThat(objects.keys("box")).isEmpty();
    }

    @Test
    void aPartCanBeARangeOfAnObject() throws IOException {
        send("PUT /box/source", "0123456789");
        String upload = create("a");
        String copy = "PUT " + upload + "&partNumber=1";
        String source = "x-amz-copy-source: box/source";
        assertThat(call(copy, source, "x-amz-copy-source-range: bytes=2-10").status())
                .isEqualTo(400);
        complete(upload, named(1, text(call(copy, source, "x-amz-copy-source-range: bytes=2-4"), "ETag")));
        assertThat(call("GET /box/a").body()).isEqualTo("234");
    }

    @Test
    void uploadsArePagedPastFinishedOnesAndCommonPrefixes() throws IOException {
        call("DELETE " + create("0"));
        for (String key : List.of("a", "a", "d/1", "d/2", "e")) {
            create(key);
        }
        objects.maxStretchKeys = 1;
        List<String> entries = new ArrayList<>();
        String markers = "";
        while (entries.size() < 10) {
            Received page = call("GET /box?uploads&delimiter=/&max-uploads=1" + markers);
            entries.add(text(page, page.body().contains("<Key>") ? "Key" : "CommonPrefixes><Prefix"));
            if (text(page, "IsTruncated").equals("false")) {
                break;
            }
            markers = "&key-marker=" + text(page, "NextKeyMarker") + "&upload-id-marker="
                    + text(page, "NextUploadIdMarker");
        }
        assertThat(entries).containsExactly("a", "a", "d/", "e");
    }

    /** Returns the upload's path and query. */
    private String create(String key, String... headers) throws IOException {
        return "/box/" + key + "?uploadId=" + text(call("POST /box/" + key + "?uploads", headers), "UploadId");
    }

    private String part(String upload, int number, String body) throws IOException {
        return named(
                number, send("PUT " + upload + "&partNumber=" + number, body).header("etag"));
    }

    private Received complete(String upload, String parts, String... headers) throws IOException {
        return send("POST " + upload, "<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>", headers);
    }

    private static String named(int number, String etag) {
        return "<Part><PartNumber>" + number + "</PartNumber><ETag>" + etag + "</ETag></Part>";
    }

    private static String text(Received answer, String element) {
        Matcher found = Pattern.compile("<" + element + ">([^<]*)").matcher(answer.body());
        assertThat(found.find()).as(answer.body()).isTrue();
        return found.group(1);
    }
}
