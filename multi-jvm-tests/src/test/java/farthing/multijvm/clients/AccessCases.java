package farthing.multijvm.clients;

import static farthing.multijvm.clients.Sdk.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Reply;
import java.net.URL;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.Bucket;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Signatures, presigned URLs, tenants and grants. */
interface AccessCases {
    Sdk sdk();

    @Test
    default void onlyAKnownKeyWithItsSecretGetsIn() {
        String bucket = sdk().newBucket();
        try (Sdk unknown = new Sdk(sdk().dev(), new AccessKey("unknown", AccessKey.ROOT.secret()));
                Sdk mistaken = new Sdk(sdk().dev(), new AccessKey(AccessKey.ROOT.id(), "wrong"))) {
            assertRefused(403, "InvalidAccessKeyId", () -> unknown.put(bucket, "key", "value"));
            assertRefused(403, "SignatureDoesNotMatch", () -> mistaken.put(bucket, "key", new byte[3 << 20]));
        }
        new Client(sdk().dev().client(0).port()).put(bucket, "key", new byte[1]).expect(403);
        assertThat(sdk().keys(bucket)).isEmpty();
    }

    @Test
    default void aPresignedUrlAllowsJustItsRequest() {
        String bucket = sdk().newBucket();
        String key = "a b+c/caf\u00e9";
        Duration validity = Duration.ofMinutes(10);
        Client first = new Client(sdk().dev().client(0).port());
        Client second = new Client(sdk().dev().client(1).port());
        try (S3Presigner forFirst = sdk().presigner(first);
                S3Presigner forSecond = sdk().presigner(second)) {
            URL put = forFirst.presignPutObject(presign -> presign.signatureDuration(validity)
                            .putObjectRequest(request -> request.bucket(bucket).key(key)))
                    .url();
            URL get = forSecond
                    .presignGetObject(presign -> presign.signatureDuration(validity)
                            .getObjectRequest(
                                    request -> request.bucket(bucket).key(key).responseContentType("text/x; a=b")))
                    .url();

            first.send("PUT", put.getFile(), "value").expect(200);
            second.send("DELETE", get.getFile(), "").expect(403);
            first.send("PUT", put.getFile().replace("/caf", "/other"), "value").expect(403);

            Reply reply = second.send("GET", get.getFile(), "").expect(200);
            assertThat(reply.text()).isEqualTo("value");
            assertThat(reply.headers().firstValue("Content-Type")).contains("text/x; a=b");
        }
    }

    @Test
    default void aTenantReachesOnlyItsOwnBucketsAndItsGrants() {
        try (Sdk owner = new Sdk(sdk().dev(), newTenant("owner"));
                Sdk guest = new Sdk(sdk().dev(), newTenant("guest"))) {
            String theirs = owner.newBucket();
            String own = guest.newBucket();
            owner.put(theirs, "key", "private");
            Upload upload = Upload.begin(guest, own, "joined");
            List<Runnable> reads = List.of(
                    () -> guest.text(theirs, "key"),
                    () -> guest.keys(theirs),
                    () -> guest.next()
                            .copyObject(request -> request.sourceBucket(theirs)
                                    .sourceKey("key")
                                    .destinationBucket(own)
                                    .destinationKey("copy")),
                    () -> upload.complete(upload.copy(1, theirs, "key", null)));
            List<Runnable> writes = List.of(
                    () -> guest.put(theirs, "new", "value"),
                    () -> Upload.begin(guest, theirs, "new").abort(),
                    () -> guest.next()
                            .deleteObject(request -> request.bucket(theirs).key("key")));

            assertThat(guest.next().listBuckets().buckets())
                    .extracting(Bucket::name)
                    .containsExactly(own);
            assertRefused(
                    409, "BucketAlreadyExists", () -> guest.next().createBucket(request -> request.bucket(theirs)));
            reads.forEach(read -> assertRefused(403, "AccessDenied", read::run));
            writes.forEach(write -> assertRefused(403, "AccessDenied", write::run));

            grant("guest", theirs, "read");
            reads.forEach(Runnable::run);
            assertThat(List.of(guest.text(own, "copy"), guest.text(own, "joined")))
                    .containsOnly("private");
            writes.forEach(write -> assertRefused(403, "AccessDenied", write::run));
            assertRefused(403, "AccessDenied", () -> guest.delete(theirs, List.of("key")));

            grant("guest", theirs, "write");
            writes.forEach(Runnable::run);
            assertThat(owner.keys(theirs)).containsExactly("new");
            assertRefused(403, "AccessDenied", () -> guest.next().deleteBucket(request -> request.bucket(theirs)));
        }
    }

    @Test
    default void aRevokedKeyStopsWorkingAtEverySite() {
        AccessKey key = newTenant("leaver");
        try (Sdk leaver = new Sdk(sdk().dev(), key)) {
            leaver.sites().forEach(S3Client::listBuckets);

            sdk().dev()
                    .client(2)
                    .send("DELETE", "/_/tenants/leaver/keys/" + key.id(), "")
                    .expect(200);

            leaver.sites()
                    .forEach(site -> Await.untilAsserted(
                            "the key is refused", () -> assertRefused(403, "InvalidAccessKeyId", site::listBuckets)));
        }
    }

    private AccessKey newTenant(String name) {
        sdk().dev().client(0).send("PUT", "/_/tenants/" + name, "{}").expect(200);
        JsonNode key = sdk().dev()
                .client(1)
                .send("POST", "/_/tenants/" + name + "/keys", "")
                .expect(200)
                .json();
        return new AccessKey(
                key.path("accessKey").asText(), key.path("secretKey").asText());
    }

    private void grant(String tenant, String bucket, String permission) {
        String grants = "{\"grants\": {\"" + bucket + "\": \"" + permission + "\"}}";
        sdk().dev().client(0).send("PUT", "/_/tenants/" + tenant, grants).expect(200);
    }
}
