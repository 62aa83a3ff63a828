package farthing.multijvm.clients;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Concurrently;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.DeleteObjectsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsRequest;
import software.amazon.awssdk.services.s3.model.ListObjectsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.ObjectVersion;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Both versions of the listing, and the one of versions. */
interface ListingCases {
    Sdk sdk();

    @Test
    default void pagesOfOneMissNothing() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        List.of("d/", "d/a/1", "d/a/2", "d/ab/3", "d/b").forEach(key -> sdk.put(bucket, key, "value"));

        assertThat(secondVersion(bucket, "d/a", null)).containsExactly("d/a/1", "d/a/2", "d/ab/3");
        assertThat(firstVersion(bucket, "d/a", null)).containsExactly("d/a/1", "d/a/2", "d/ab/3");
        assertThat(secondVersion(bucket, "d/", "/")).containsExactly("d/", "d/a/", "d/ab/", "d/b");
        assertThat(firstVersion(bucket, "d/", "/")).containsExactly("d/", "d/a/", "d/ab/", "d/b");
        assertThat(secondVersion(bucket, "", "/a")).containsExactly("d/", "d/a", "d/b");
        assertThat(sdk.next()
                        .listObjectsV2(request -> request.bucket(bucket).startAfter("d/a/2"))
                        .contents())
                .extracting(S3Object::key)
                .containsExactly("d/ab/3", "d/b");
    }

    @Test
    default void thousandsOfKeysArePagedAndDeleted() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        List<String> keys =
                IntStream.range(10_000, 12_500).mapToObj(Integer::toString).toList();
        Concurrently.forEach(keys, key -> sdk.put(bucket, key, key));

        List<ListObjectsV2Response> pages =
                sdk.next().listObjectsV2Paginator(request -> request.bucket(bucket)).stream()
                        .toList();
        assertThat(pages).extracting(ListObjectsV2Response::keyCount).containsExactly(1000, 1000, 500);
        assertThat(pages.stream().flatMap(page -> page.contents().stream()).map(S3Object::key))
                .isEqualTo(keys);

        assertThat(sdk.delete(bucket, keys.subList(0, 1000)).deleted()).hasSize(1000);
        assertThat(sdk.delete(bucket, keys.subList(1000, 1200)).deleted()).hasSize(200);
        assertThat(sdk.keys(bucket)).isEqualTo(keys.subList(1200, 2500));
    }

    @Test
    default void aBucketIsEmptiedByItsVersions() {
        Sdk sdk = sdk();
        String bucket = sdk.newBucket();
        List.of("a", "b", "b", "c").forEach(key -> sdk.put(bucket, key, "value"));

        List<ObjectVersion> versions =
                sdk
                        .next()
                        .listObjectVersionsPaginator(
                                request -> request.bucket(bucket).maxKeys(2))
                        .versions()
                        .stream()
                        .toList();
        assertThat(versions).extracting(ObjectVersion::key).containsExactly("a", "b", "c");
        assertThat(versions)
                .allMatch(version -> version.versionId().equals("null") && version.isLatest() && version.size() == 5);

        List<ObjectIdentifier> named = versions.stream()
                .map(version -> ObjectIdentifier.builder()
                        .key(version.key())
                        .versionId(version.versionId())
                        .build())
                .toList();
        DeleteObjectsResponse quiet = sdk.next()
                .deleteObjects(request -> request.bucket(bucket)
                        .delete(delete -> delete.objects(named).quiet(true)));
        assertThat(quiet.deleted()).isEmpty();
        assertThat(quiet.errors()).isEmpty();
        assertThat(sdk.keys(bucket)).isEmpty();
    }

    private List<String> secondVersion(String bucket, String prefix, @Nullable String delimiter) {
        return sdk()
                .next()
                .listObjectsV2Paginator(request -> request.bucket(bucket)
                        .prefix(prefix)
                        .delimiter(delimiter)
                        .maxKeys(1))
                .stream()
                .map(page -> onlyName(page.contents(), page.commonPrefixes()))
                .toList();
    }

    /** The SDK has no paginator for it. Without a delimiter, the last key is the next marker. */
    private List<String> firstVersion(String bucket, String prefix, @Nullable String delimiter) {
        List<String> names = new ArrayList<>();
        String marker = null;
        while (true) {
            ListObjectsResponse page = sdk().next()
                    .listObjects(ListObjectsRequest.builder()
                            .bucket(bucket)
                            .prefix(prefix)
                            .delimiter(delimiter)
                            .marker(marker)
                            .maxKeys(1)
                            .build());
            String name = onlyName(page.contents(), page.commonPrefixes());
            assertThat(names).doesNotContain(name);
            names.add(name);
            if (!page.isTruncated()) {
                return names;
            }
            marker = delimiter == null ? name : page.nextMarker();
        }
    }

    private static String onlyName(List<S3Object> objects, List<CommonPrefix> prefixes) {
        assertThat(objects.size() + prefixes.size()).isEqualTo(1);
        return objects.isEmpty() ? prefixes.get(0).prefix() : objects.get(0).key();
    }
}
