package farthing.multijvm.clients;

import static farthing.multijvm.clients.Sdk.assertRefused;
import static farthing.multijvm.clients.Upload.PART_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Values;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;

/** Multipart uploads, with each step at another site. */
interface MultipartCases {
    Sdk sdk();

    @Test
    default void partsAreUploadedCopiedListedAndJoined() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        byte[] value = Values.of("joined", 2 * PART_BYTES + 100);
        sdk.put(bucket, "a source+", Arrays.copyOfRange(value, PART_BYTES - 7, value.length));
        sdk.put(bucket, "key", "old");
        Upload upload = Upload.begin(
                sdk, bucket, "key", request -> request.contentType("a/b").metadata(Map.of("parts", "three")));

        upload.put(9, Values.of("replaced", 10));
        CompletedPart last = upload.put(9, Arrays.copyOfRange(value, 2 * PART_BYTES, value.length));
        CompletedPart middle = upload.copy(4, bucket, "a source+", "bytes=7-" + (PART_BYTES + 6));
        CompletedPart first = upload.put(1, Arrays.copyOf(value, PART_BYTES));
        assertThat(sdk.next()
                        .listPartsPaginator(request -> request.bucket(bucket)
                                .key("key")
                                .uploadId(upload.id())
                                .maxParts(2))
                        .parts())
                .extracting(part -> part.partNumber() + ": " + part.size())
                .containsExactly("1: " + PART_BYTES, "4: " + PART_BYTES, "9: 100");
        assertRefused(400, "InvalidPartOrder", () -> upload.complete(middle, first, last));
        assertThat(sdk.text(bucket, "key")).isEqualTo("old");

        String etag = upload.complete(first, middle, last).eTag();

        assertThat(etag).endsWith("-3\"");
        sdk.assertHolds(bucket, "key", value);
        HeadObjectResponse head =
                sdk.next().headObject(request -> request.bucket(bucket).key("key"));
        assertThat(head.eTag()).isEqualTo(etag);
        assertThat(head.contentType()).isEqualTo("a/b");
        assertThat(head.metadata()).isEqualTo(Map.of("parts", "three"));
        String acrossParts = "bytes=" + (PART_BYTES - 5) + "-" + (PART_BYTES + 4);
        assertThat(sdk.next()
                        .getObjectAsBytes(
                                request -> request.bucket(bucket).key("key").range(acrossParts))
                        .asByteArray())
                .isEqualTo(Arrays.copyOfRange(value, PART_BYTES - 5, PART_BYTES + 5));
        assertThat(sdk.next()
                        .listMultipartUploads(request -> request.bucket(bucket))
                        .uploads())
                .isEmpty();
    }

    @Test
    default void uploadsAreListedAndAborted() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        List<Upload> uploads = Stream.of("a", "b c", "b c")
                .map(key -> Upload.begin(sdk, bucket, key))
                .toList();
        assertThat(sdk.next()
                        .listMultipartUploadsPaginator(
                                request -> request.bucket(bucket).maxUploads(1))
                        .uploads())
                .extracting(open -> new Upload(sdk, bucket, open.key(), open.uploadId()))
                .containsExactlyInAnyOrderElementsOf(uploads);

        Upload upload = uploads.get(0);
        CompletedPart first = upload.put(1, Values.of("first", 10));
        CompletedPart second = upload.put(2, Values.of("second", 10));
        assertRefused(400, "EntityTooSmall", () -> upload.complete(first, second));
        assertRefused(400, "InvalidPart", () -> upload.complete(first.copy(part -> part.eTag(second.eTag()))));
        uploads.forEach(Upload::abort);

        assertRefused(404, "NoSuchUpload", () -> upload.put(3, new byte[1]));
        assertRefused(404, "NoSuchUpload", () -> upload.complete(first));
        assertThat(sdk.next()
                        .listMultipartUploads(request -> request.bucket(bucket))
                        .uploads())
                .isEmpty();
        assertThat(sdk.keys(bucket)).isEmpty();
    }

    @Test
    default void aDownloadOutlivesAnOverwrite() throws IOException {
        String bucket = sdk().newBucket();
        byte[] value = Values.of("downloaded", 16 << 20);
        sdk().put(bucket, "key", value);
        try (InputStream download =
                sdk().next().getObject(request -> request.bucket(bucket).key("key"))) {
            sdk().put(bucket, "key", "new");
            assertThat(Arrays.mismatch(download.readAllBytes(), value)).isEqualTo(-1);
        }
        assertThat(sdk().text(bucket, "key")).isEqualTo("new");
    }
}
