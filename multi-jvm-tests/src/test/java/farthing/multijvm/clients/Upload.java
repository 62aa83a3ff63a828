package farthing.multijvm.clients;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.CreateMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.UploadPartCopyResponse;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/** One multipart upload, each step of which goes to another site. */
record Upload(Sdk sdk, String bucket, String key, String id) {
    /** The least that a part other than the last may hold. */
    static final int PART_BYTES = 5 << 20;

    static Upload begin(Sdk sdk, String bucket, String key) {
        return begin(sdk, bucket, key, request -> {});
    }

    static Upload begin(Sdk sdk, String bucket, String key, Consumer<CreateMultipartUploadRequest.Builder> settings) {
        String id = sdk.next()
                .createMultipartUpload(
                        request -> settings.accept(request.bucket(bucket).key(key)))
                .uploadId();
        return new Upload(sdk, bucket, key, id);
    }

    CompletedPart put(int number, byte[] value) {
        return CompletedPart.builder()
                .partNumber(number)
                .eTag(send(number, value, null).eTag())
                .build();
    }

    CompletedPart put(int number, byte[] value, ChecksumAlgorithm algorithm) {
        UploadPartResponse part = send(number, value, algorithm);
        return CompletedPart.builder()
                .partNumber(number)
                .eTag(part.eTag())
                .checksumCRC32(part.checksumCRC32())
                .checksumCRC32C(part.checksumCRC32C())
                .checksumCRC64NVME(part.checksumCRC64NVME())
                .checksumSHA1(part.checksumSHA1())
                .checksumSHA256(part.checksumSHA256())
                .build();
    }

    CompletedPart copy(int number, String sourceBucket, String sourceKey, @Nullable String range) {
        UploadPartCopyResponse copy = sdk.next()
                .uploadPartCopy(request -> request.destinationBucket(bucket)
                        .destinationKey(key)
                        .uploadId(id)
                        .partNumber(number)
                        .sourceBucket(sourceBucket)
                        .sourceKey(sourceKey)
                        .copySourceRange(range));
        return CompletedPart.builder()
                .partNumber(number)
                .eTag(copy.copyPartResult().eTag())
                .build();
    }

    CompleteMultipartUploadResponse complete(CompletedPart... parts) {
        return sdk.next()
                .completeMultipartUpload(request ->
                        request.bucket(bucket).key(key).uploadId(id).multipartUpload(list -> list.parts(parts)));
    }

    void abort() {
        sdk.next()
                .abortMultipartUpload(request -> request.bucket(bucket).key(key).uploadId(id));
    }

    private UploadPartResponse send(int number, byte[] value, @Nullable ChecksumAlgorithm algorithm) {
        return sdk.next()
                .uploadPart(
                        request -> request.bucket(bucket)
                                .key(key)
                                .uploadId(id)
                                .partNumber(number)
                                .checksumAlgorithm(algorithm),
                        RequestBody.fromBytes(value));
    }
}
