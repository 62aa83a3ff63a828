package farthing.multijvm.clients;

import static farthing.multijvm.clients.Sdk.assertRefused;
import static farthing.multijvm.clients.Sdk.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.Bucket;
import software.amazon.awssdk.services.s3.model.BucketVersioningStatus;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.ObjectCannedACL;
import software.amazon.awssdk.services.s3.model.ObjectLockLegalHoldStatus;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.ServerSideEncryption;
import software.amazon.awssdk.services.s3.model.Tag;

/** Buckets, and the parts of S3 that are not built. */
interface BucketCases {
    Sdk sdk();

    @Test
    default void aBucketIsCreatedDescribedAndDeleted() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        sdk.next().headBucket(request -> request.bucket(bucket));
        assertThat(sdk.next().listBuckets().buckets()).extracting(Bucket::name).contains(bucket);
        assertThat(sdk.next()
                        .getBucketLocation(request -> request.bucket(bucket))
                        .locationConstraintAsString())
                .isEmpty();
        assertThat(sdk.next()
                        .getBucketVersioning(request -> request.bucket(bucket))
                        .status())
                .isNull();
        assertRefused(409, "BucketAlreadyOwnedByYou", () -> sdk.next().createBucket(request -> request.bucket(bucket)));

        sdk.put(bucket, "key", "value");
        assertRefused(409, "BucketNotEmpty", () -> sdk.next().deleteBucket(request -> request.bucket(bucket)));
        sdk.next().deleteObject(request -> request.bucket(bucket).key("key"));
        sdk.next().deleteBucket(request -> request.bucket(bucket));

        assertStatus(404, () -> sdk.next().headBucket(request -> request.bucket(bucket)));
        assertRefused(404, "NoSuchBucket", () -> sdk.put(bucket, "key", "value"));
        assertThat(sdk.next().listBuckets().buckets()).extracting(Bucket::name).doesNotContain(bucket);
    }

    @Test
    default void whatIsNotBuiltIsRefusedAndChangesNothing() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        String etag = sdk.put(bucket, "key", "old").eTag();
        Tag tag = Tag.builder().key("colour").value("red").build();

        List<Consumer<PutObjectRequest.Builder>> puts = List.of(
                request -> request.ifNoneMatch("*"),
                request -> request.ifMatch(etag),
                request -> request.serverSideEncryption(ServerSideEncryption.AES256),
                request -> request.objectLockLegalHoldStatus(ObjectLockLegalHoldStatus.ON),
                request -> request.acl(ObjectCannedACL.PUBLIC_READ),
                request -> request.tagging("colour=red"),
                request -> request.checksumAlgorithm(ChecksumAlgorithm.SHA512),
                request -> request.writeOffsetBytes(3L));
        for (Consumer<PutObjectRequest.Builder> put : puts) {
            assertRefused(
                    501,
                    "NotImplemented",
                    () -> sdk.next()
                            .putObject(
                                    request -> put.accept(request.bucket(bucket).key("key")),
                                    RequestBody.fromString("new")));
        }
        List<Consumer<S3Client>> others = List.of(
                site -> site.putObjectTagging(
                        request -> request.bucket(bucket).key("key").tagging(tags -> tags.tagSet(tag))),
                site -> site.deleteObjectTagging(
                        request -> request.bucket(bucket).key("key")),
                site -> site.putObjectAcl(
                        request -> request.bucket(bucket).key("key").acl(ObjectCannedACL.PRIVATE)),
                site -> site.deleteObject(
                        request -> request.bucket(bucket).key("key").ifMatch(etag)),
                site -> site.putBucketVersioning(request -> request.bucket(bucket)
                        .versioningConfiguration(versioning -> versioning.status(BucketVersioningStatus.ENABLED))),
                site -> site.getBucketCors(request -> request.bucket(bucket)),
                site -> site.deleteBucketPolicy(request -> request.bucket(bucket)),
                site -> site.deleteBucketLifecycle(request -> request.bucket(bucket)));
        for (Consumer<S3Client> other : others) {
            assertRefused(501, "NotImplemented", () -> other.accept(sdk.next()));
        }

        assertThat(sdk.text(bucket, "key")).isEqualTo("old");
    }
}
