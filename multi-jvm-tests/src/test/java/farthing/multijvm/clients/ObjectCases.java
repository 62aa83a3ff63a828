package farthing.multijvm.clients;

import static farthing.multijvm.clients.Sdk.assertRefused;
import static farthing.multijvm.clients.Sdk.assertStatus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Values;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CopyObjectRequest;
import software.amazon.awssdk.services.s3.model.DeletedObject;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.MetadataDirective;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Single objects: their keys, headers, ranges, conditions and copies. */
interface ObjectCases {
    Sdk sdk();

    @Test
    default void keysAreOpaque() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        String copies = sdk.newBucket();
        // U+FF5E sorts before the emoji in UTF-8, and after it in UTF-16.
        List<String> keys = Stream.of(
                        "a+b",
                        "a b",
                        "a%2Fb",
                        "a//b",
                        "/a",
                        "a/",
                        "a",
                        "a/b",
                        ".",
                        "../x",
                        "http://h/p?q",
                        "caf\u00e9",
                        "cafe\u0301",
                        "\uD83D\uDE00",
                        "\uFF5E",
                        "<a>&amp;\"'",
                        " a ",
                        "a?versionId=1",
                        "\u00e9".repeat(512))
                .sorted(Comparator.comparing(key -> key.getBytes(UTF_8), Arrays::compareUnsigned))
                .toList();
        keys.forEach(key -> sdk.put(bucket, key, key));

        for (String key : keys) {
            assertThat(sdk.text(bucket, key)).isEqualTo(key);
            sdk.next()
                    .copyObject(request -> request.sourceBucket(bucket)
                            .sourceKey(key)
                            .destinationBucket(copies)
                            .destinationKey(key));
            assertThat(sdk.text(copies, key)).isEqualTo(key);
        }
        assertThat(sdk.keys(bucket)).isEqualTo(keys);
        assertThat(sdk.next()
                        .listObjectsV2Paginator(request -> request.bucket(bucket)
                                .encodingType(EncodingType.URL)
                                .maxKeys(3))
                        .contents())
                .extracting(S3Object::key)
                .containsExactlyElementsOf(keys);
        assertThat(sdk.next()
                        .listObjects(request -> request.bucket(bucket).encodingType(EncodingType.URL))
                        .contents())
                .extracting(S3Object::key)
                .containsExactlyElementsOf(keys);
        assertRefused(400, "KeyTooLongError", () -> sdk.put(bucket, "k".repeat(1025), "value"));

        assertThat(sdk.delete(bucket, keys).deleted())
                .extracting(DeletedObject::key)
                .containsExactlyInAnyOrderElementsOf(keys);
        keys.forEach(
                key -> sdk.next().deleteObject(request -> request.bucket(copies).key(key)));
        assertThat(sdk.keys(bucket)).isEmpty();
        assertThat(sdk.keys(copies)).isEmpty();
        assertRefused(404, "NoSuchKey", () -> sdk.text(bucket, "a"));
        assertStatus(
                404,
                () -> sdk.next().headObject(request -> request.bucket(bucket).key("a")));
    }

    @Test
    default void headersComeBackAsSentUnlessOverridden() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        Map<String, String> metadata = Map.of("author", "Ada  Lovelace", "list", "a,b; c=\"d\"");
        sdk.next()
                .putObject(
                        request -> request.bucket(bucket)
                                .key("key")
                                .contentType("text/plain;charset=utf-8")
                                .cacheControl("max-age=60,public")
                                .contentDisposition("attachment;filename=\"a b\"")
                                .contentEncoding("br")
                                .contentLanguage("en-GB")
                                .expires(Instant.parse("2031-02-13T04:05:06Z"))
                                .metadata(metadata),
                        RequestBody.fromString("hello"));

        HeadObjectResponse head =
                sdk.next().headObject(request -> request.bucket(bucket).key("key"));
        assertThat(List.of(
                        head.contentType(),
                        head.cacheControl(),
                        head.contentDisposition(),
                        head.contentEncoding(),
                        head.contentLanguage(),
                        head.expiresString()))
                .containsExactly(
                        "text/plain;charset=utf-8",
                        "max-age=60,public",
                        "attachment;filename=\"a b\"",
                        "br",
                        "en-GB",
                        "Thu, 13 Feb 2031 04:05:06 GMT");
        assertThat(head.metadata()).isEqualTo(metadata);
        assertThat(head.contentLength()).isEqualTo(5);
        assertThat(head.eTag()).isEqualTo("\"5d41402abc4b2a76b9719d911017c592\"");

        GetObjectResponse got = get(
                        bucket,
                        request -> request.responseContentType("image/x-odd;a=b")
                                .responseCacheControl("no-store")
                                .responseContentDisposition("inline")
                                .responseContentEncoding("identity")
                                .responseContentLanguage("cy")
                                .responseExpires(Instant.parse("2032-02-13T04:05:06Z")))
                .response();
        assertThat(List.of(
                        got.contentType(),
                        got.cacheControl(),
                        got.contentDisposition(),
                        got.contentEncoding(),
                        got.contentLanguage(),
                        got.expiresString()))
                .containsExactly(
                        "image/x-odd;a=b", "no-store", "inline", "identity", "cy", "Fri, 13 Feb 2032 04:05:06 GMT");
        assertThat(got.metadata()).isEqualTo(metadata);
    }

    @Test
    default void rangesAreServed() {
        String bucket = sdk().newBucket();
        sdk().put(bucket, "key", "0123456789");

        Map.of("bytes=2-4", "234", "bytes=-3", "789", "bytes=8-", "89", "bytes=9-99", "9", "bytes=-99", "0123456789")
                .forEach((range, part) -> assertThat(
                                get(bucket, request -> request.range(range)).asUtf8String())
                        .isEqualTo(part));
        assertThat(get(bucket, request -> request.range("bytes=-3")).response().contentRange())
                .isEqualTo("bytes 7-9/10");
        assertRefused(416, "InvalidRange", () -> get(bucket, request -> request.range("bytes=10-")));
    }

    @Test
    default void readsCanBeConditional() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        String etag = sdk.put(bucket, "key", "value").eTag();
        Instant modified =
                get(bucket, request -> request.ifMatch(etag)).response().lastModified();
        Instant earlier = modified.minusSeconds(1);

        assertThat(get(bucket, request -> request.ifNoneMatch("\"other\"")).asUtf8String())
                .isEqualTo("value");
        assertThat(get(bucket, request -> request.ifModifiedSince(earlier).ifUnmodifiedSince(modified))
                        .asUtf8String())
                .isEqualTo("value");
        assertStatus(304, () -> get(bucket, request -> request.ifNoneMatch(etag)));
        assertStatus(304, () -> get(bucket, request -> request.ifModifiedSince(modified)));
        assertRefused(412, "PreconditionFailed", () -> get(bucket, request -> request.ifMatch("\"other\"")));
        assertRefused(412, "PreconditionFailed", () -> get(bucket, request -> request.ifUnmodifiedSince(earlier)));
        assertStatus(
                304,
                () -> sdk.next()
                        .headObject(request -> request.bucket(bucket).key("key").ifNoneMatch(etag)));
        assertStatus(
                412,
                () -> sdk.next()
                        .headObject(request -> request.bucket(bucket).key("key").ifMatch("\"other\"")));
    }

    @Test
    default void aCopyKeepsOrReplacesMetadata() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        byte[] value = Values.of("copied", 3 << 20);
        String etag = sdk.next()
                .putObject(
                        request -> request.bucket(bucket)
                                .key("source")
                                .contentType("a/b")
                                .metadata(Map.of("old", "1")),
                        RequestBody.fromBytes(value))
                .eTag();
        CopyObjectRequest copy = CopyObjectRequest.builder()
                .sourceBucket(bucket)
                .sourceKey("source")
                .destinationBucket(bucket)
                .destinationKey("key")
                .build();

        assertThat(sdk.next().copyObject(copy).copyObjectResult().eTag()).isEqualTo(etag);
        GetObjectResponse kept = get(bucket, request -> {}).response();
        assertThat(kept.contentType()).isEqualTo("a/b");
        assertThat(kept.metadata()).isEqualTo(Map.of("old", "1"));

        sdk.next()
                .copyObject(copy.copy(request -> request.sourceKey("key")
                        .metadataDirective(MetadataDirective.REPLACE)
                        .metadata(Map.of("new", "2"))));
        assertThat(get(bucket, request -> {}).response().metadata()).isEqualTo(Map.of("new", "2"));

        assertRefused(
                412,
                "PreconditionFailed",
                () -> sdk.next().copyObject(copy.copy(request -> request.copySourceIfNoneMatch(etag))));
        assertRefused(404, "NoSuchKey", () -> sdk.next().copyObject(copy.copy(request -> request.sourceKey("absent"))));
        sdk.next().deleteObject(request -> request.bucket(bucket).key("source"));
        sdk.assertHolds(bucket, "key", value);
    }

    @Test
    default void anEmptyPutThatExpectsContinueDoesNotStallItsConnection() {
        String bucket = sdk().newBucket();
        S3Client site = sdk().next();
        for (String value : List.of("", "next", "")) {
            site.putObject(
                    request -> request.bucket(bucket)
                            .key("key")
                            .overrideConfiguration(settings -> settings.putHeader("Expect", "100-continue")),
                    RequestBody.fromString(value));
            assertThat(site.getObjectAsBytes(request -> request.bucket(bucket).key("key"))
                            .asUtf8String())
                    .isEqualTo(value);
        }
    }

    private ResponseBytes<GetObjectResponse> get(String bucket, Consumer<GetObjectRequest.Builder> settings) {
        return sdk().next()
                .getObjectAsBytes(
                        request -> settings.accept(request.bucket(bucket).key("key")));
    }
}
