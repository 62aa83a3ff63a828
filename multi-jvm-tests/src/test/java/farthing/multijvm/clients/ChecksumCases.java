package farthing.multijvm.clients;

import static farthing.multijvm.clients.Sdk.assertRefused;
import static farthing.multijvm.clients.Upload.PART_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.multijvm.harness.Values;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.checksums.DefaultChecksumAlgorithm;
import software.amazon.awssdk.checksums.SdkChecksum;
import software.amazon.awssdk.core.SdkPlugin;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.ChecksumType;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;

/** Bodies and their checksums. The SDK frames a body in one way over HTTP, and in another over HTTPS. */
interface ChecksumCases {
    Sdk sdk();

    /** The x-amz-content-sha256 that the SDK should be sending. */
    String framing();

    @Test
    default void framingIsNeverStored() {
        String bucket = sdk().newBucket();
        List<String> sent = new ArrayList<>();
        ExecutionInterceptor recorder = new ExecutionInterceptor() {
            @Override
            public void beforeTransmission(Context.BeforeTransmission context, ExecutionAttributes attributes) {
                sent.addAll(context.httpRequest().matchingHeaders("x-amz-content-sha256"));
            }
        };
        SdkPlugin recording =
                client -> client.overrideConfiguration(settings -> settings.addExecutionInterceptor(recorder));

        // The SDK's chunks hold 128 KiB.
        for (int length : new int[] {0, 1, 128 << 10, (128 << 10) + 1, (1 << 20) + 1}) {
            byte[] value = Values.of("framed", length);
            sdk().next()
                    .putObject(
                            request -> request.bucket(bucket)
                                    .key("key")
                                    .overrideConfiguration(settings -> settings.addPlugin(recording)),
                            RequestBody.fromBytes(value));
            sdk().assertHolds(bucket, "key", value);
            assertThat(head(bucket).contentEncoding()).isNull();
        }
        assertThat(sent).containsOnly(framing());
    }

    @ParameterizedTest
    @EnumSource(names = {"CRC32", "CRC32_C", "CRC64_NVME", "SHA1", "SHA256"})
    default void aChecksumIsVerifiedAndKept(ChecksumAlgorithm algorithm) {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        byte[] value = Values.of("summed", 200_000);
        String checksum = base64(checksum(algorithm, value));

        sdk.next()
                .putObject(
                        request -> request.bucket(bucket).key("key").checksumAlgorithm(algorithm),
                        RequestBody.fromBytes(value));
        assertThat(head(bucket).getValueForField("Checksum" + algorithm, String.class))
                .contains(checksum);

        assertRefused(
                400,
                "BadDigest",
                () -> sdk.next()
                        .putObject(
                                request -> request.bucket(bucket)
                                        .key("key")
                                        .overrideConfiguration(settings ->
                                                settings.putHeader("x-amz-checksum-" + algorithm, checksum)),
                                RequestBody.fromString("other bytes")));
        sdk.assertHolds(bucket, "key", value);
    }

    @ParameterizedTest
    @CsvSource({
        "CRC32,COMPOSITE",
        "CRC32,FULL_OBJECT",
        "CRC32_C,COMPOSITE",
        "CRC32_C,FULL_OBJECT",
        "CRC64_NVME,FULL_OBJECT",
        "SHA1,COMPOSITE",
        "SHA256,COMPOSITE"
    })
    default void theChecksumsOfPartsAreCombined(ChecksumAlgorithm algorithm, ChecksumType type) {
        String bucket = sdk().newBucket();
        byte[] value = Values.of("parts", PART_BYTES + 1000);
        byte[] first = Arrays.copyOf(value, PART_BYTES);
        byte[] last = Arrays.copyOfRange(value, PART_BYTES, value.length);
        String expected = type == ChecksumType.FULL_OBJECT
                ? base64(checksum(algorithm, value))
                : base64(checksum(algorithm, checksum(algorithm, first), checksum(algorithm, last))) + "-2";

        Upload upload = Upload.begin(
                sdk(),
                bucket,
                "key",
                request -> request.checksumAlgorithm(algorithm).checksumType(type));
        CompleteMultipartUploadResponse completed =
                upload.complete(upload.put(1, first, algorithm), upload.put(2, last, algorithm));

        assertThat(completed.getValueForField("Checksum" + algorithm, String.class))
                .contains(expected);
        HeadObjectResponse head = head(bucket);
        assertThat(head.getValueForField("Checksum" + algorithm, String.class)).contains(expected);
        assertThat(head.checksumType()).isEqualTo(type);
        sdk().assertHolds(bucket, "key", value);
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 3 << 20})
    default void aWrongDigestOrADroppedConnectionLeavesTheOldValue(int length) {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        String digest = base64(checksum("MD5", "old".getBytes(UTF_8)));
        Consumer<PutObjectRequest.Builder> withDigest =
                request -> request.bucket(bucket).key("key").contentMD5(digest);
        sdk.next().putObject(withDigest, RequestBody.fromString("old"));

        assertRefused(
                400, "BadDigest", () -> sdk.next().putObject(withDigest, RequestBody.fromBytes(new byte[length])));
        InputStream failing = new SequenceInputStream(new ByteArrayInputStream(new byte[length]), new InputStream() {
            @Override
            public int read() throws IOException {
                throw new IOException("the source broke");
            }

            @Override
            public int read(byte[] buffer, int offset, int count) throws IOException {
                return read();
            }
        });
        assertThatThrownBy(() -> sdk.next()
                        .putObject(
                                request -> request.bucket(bucket).key("key"),
                                RequestBody.fromInputStream(failing, length + 1)))
                .hasStackTraceContaining("the source broke");

        assertThat(sdk.text(bucket, "key")).isEqualTo("old");
    }

    private HeadObjectResponse head(String bucket) {
        return sdk().next()
                .headObject(request -> request.bucket(bucket).key("key").checksumMode(ChecksumMode.ENABLED));
    }

    /** By the SDK's own code, which shares nothing with the server's. */
    private static byte[] checksum(Object algorithm, byte[]... pieces) {
        SdkChecksum checksum = SdkChecksum.forAlgorithm(DefaultChecksumAlgorithm.fromValue(algorithm.toString()));
        Stream.of(pieces).forEach(checksum::update);
        return checksum.getChecksumBytes();
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
