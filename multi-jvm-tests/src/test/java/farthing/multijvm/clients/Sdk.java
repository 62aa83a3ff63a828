package farthing.multijvm.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Authority;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.http.apache5.ProxyConfiguration;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3Configuration;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.DeleteObjectsResponse;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** The AWS SDK at every site, with one key. Checksum settings are the defaults; retries are off, to hide nothing. */
final class Sdk implements AutoCloseable {
    private static final AtomicInteger BUCKETS = new AtomicInteger();
    private static final ProfileFile NO_PROFILES = ProfileFile.aggregator().build();

    private final Dev dev;
    private final StaticCredentialsProvider credentials;
    private final SdkHttpClient http;
    private final List<S3Client> sites;
    private final AtomicInteger turn = new AtomicInteger();

    Sdk(Dev dev, AccessKey key) {
        this(dev, key, Apache5HttpClient.builder());
    }

    Sdk(Dev dev, AccessKey key, Authority trusted) {
        this(dev, key, Apache5HttpClient.builder().tlsTrustManagersProvider(trusted::trustManagers));
    }

    private Sdk(Dev dev, AccessKey key, Apache5HttpClient.Builder transport) {
        this.dev = dev;
        credentials = StaticCredentialsProvider.create(AwsBasicCredentials.create(key.id(), key.secret()));
        http = transport
                .proxyConfiguration(ProxyConfiguration.builder()
                        .useSystemPropertyValues(false)
                        .useEnvironmentVariableValues(false)
                        .build())
                .build();
        sites = dev.clients().stream().map(this::connect).toList();
    }

    static void assertRefused(int status, String code, ThrowingCallable call) {
        assertThatExceptionOfType(S3Exception.class)
                .isThrownBy(call)
                .satisfies(refusal -> assertThat(refusal.statusCode() + " "
                                + refusal.awsErrorDetails().errorCode())
                        .as(refusal.getMessage())
                        .isEqualTo(status + " " + code));
    }

    /** For answers that have no body, and so no code. */
    static void assertStatus(int status, ThrowingCallable call) {
        assertThatExceptionOfType(S3Exception.class)
                .isThrownBy(call)
                .extracting(S3Exception::statusCode)
                .isEqualTo(status);
    }

    Dev dev() {
        return dev;
    }

    /** Each call goes to the site after the last one's. */
    S3Client next() {
        return sites.get(turn.getAndIncrement() % sites.size());
    }

    List<S3Client> sites() {
        return sites;
    }

    S3Presigner presigner(Client site) {
        return S3Presigner.builder()
                .endpointOverride(URI.create(site.toString()))
                .region(Region.US_EAST_1)
                .credentialsProvider(credentials)
                .serviceConfiguration(S3Configuration.builder()
                        .pathStyleAccessEnabled(true)
                        .profileFile(NO_PROFILES)
                        .build())
                .build();
    }

    String newBucket() {
        String name = "bucket-" + BUCKETS.incrementAndGet();
        next().createBucket(request -> request.bucket(name));
        return name;
    }

    PutObjectResponse put(String bucket, String key, String text) {
        return put(bucket, key, text.getBytes(UTF_8));
    }

    PutObjectResponse put(String bucket, String key, byte[] value) {
        return next().putObject(request -> request.bucket(bucket).key(key), RequestBody.fromBytes(value));
    }

    String text(String bucket, String key) {
        return next().getObjectAsBytes(request -> request.bucket(bucket).key(key))
                .asUtf8String();
    }

    /** The SDK also verifies the stored checksum, where that is one of the whole object. */
    void assertHolds(String bucket, String key, byte[] value) {
        byte[] read = next().getObjectAsBytes(
                        request -> request.bucket(bucket).key(key).checksumMode(ChecksumMode.ENABLED))
                .asByteArrayUnsafe();
        assertThat(Arrays.mismatch(read, value))
                .as("the first wrong byte of %s", key)
                .isEqualTo(-1);
    }

    List<String> keys(String bucket) {
        return next().listObjectsV2Paginator(request -> request.bucket(bucket)).contents().stream()
                .map(S3Object::key)
                .toList();
    }

    DeleteObjectsResponse delete(String bucket, List<String> keys) {
        List<ObjectIdentifier> objects = keys.stream()
                .map(key -> ObjectIdentifier.builder().key(key).build())
                .toList();
        return next().deleteObjects(request -> request.bucket(bucket).delete(delete -> delete.objects(objects)));
    }

    @Override
    public void close() {
        sites.forEach(S3Client::close);
        http.close();
    }

    private S3Client connect(Client site) {
        return S3Client.builder()
                .endpointOverride(URI.create(site.toString()))
                .forcePathStyle(true)
                .region(Region.US_EAST_1)
                .credentialsProvider(credentials)
                .httpClient(http)
                .overrideConfiguration(settings -> settings.defaultProfileFile(NO_PROFILES)
                        .retryStrategy(AwsRetryStrategy.doNotRetry())
                        .apiCallTimeout(Await.PATIENCE))
                .build();
    }
}
