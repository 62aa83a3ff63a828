package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Talks to one node's HTTP port. It never repeats a write. Keys go into the URI as they are. */
public record Client(
        int port, String scheme, HttpClient http, @Nullable AccessKey identity) {
    /** Beyond the product's own deadline, so that only a stopped or broken node runs into it. */
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private static final Pattern LISTED_KEY = Pattern.compile("<Key>([^<]*)</Key>");
    private static final HttpClient HTTP = builder().build();

    public Client(int port) {
        this(port, "http", HTTP, null);
    }

    static Client overTls(int port, Authority authority) {
        return new Client(port, "https", builder().sslContext(authority.trust()).build(), null);
    }

    /** Sends a key with each request, as HTTP Basic. */
    public Client as(AccessKey key) {
        return new Client(port, scheme, http, key);
    }

    private static HttpClient.Builder builder() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
    }

    @Override
    public String toString() {
        return scheme + "://127.0.0.1:" + port;
    }

    public Reply put(String bucket, String key, byte[] value) {
        return send("PUT", "/" + bucket + "/" + key, value);
    }

    public Reply put(String bucket, String key, byte[] value, Map<String, String> headers) {
        return send("PUT", "/" + bucket + "/" + key, value, headers);
    }

    public Reply get(String bucket, String key) {
        return send("GET", "/" + bucket + "/" + key, "");
    }

    public Reply delete(String bucket, String key) {
        return send("DELETE", "/" + bucket + "/" + key, "");
    }

    /** The keys of a bucket that fits one page. */
    public List<String> list(String bucket) {
        String page = send("GET", "/" + bucket + "?list-type=2", "").expect(200).text();
        assertThat(page).contains("<IsTruncated>false</IsTruncated>");
        return LISTED_KEY.matcher(page).results().map(match -> match.group(1)).toList();
    }

    /** Creates a bucket or changes its policy, without waiting for a move. */
    public JsonNode putBucket(String name, String policy) {
        return send("PUT", "/_/buckets/" + name, policy).expect(200).json();
    }

    /** Creates a tenant, and returns a key of its own. */
    public AccessKey addTenant(String name, String document) {
        send("PUT", "/_/tenants/" + name, document).expect(200);
        JsonNode key =
                send("POST", "/_/tenants/" + name + "/keys", "").expect(200).json();
        return new AccessKey(
                key.path("accessKey").asText(), key.path("secretKey").asText());
    }

    public JsonNode bucket(String name) {
        return admin("buckets/" + name);
    }

    public List<JsonNode> groups(String bucket) {
        return elements(admin("buckets/" + bucket + "/groups").path("groups"));
    }

    /** The cluster's nodes, as this one sees them. */
    public List<JsonNode> nodes() {
        return elements(admin("cluster").path("nodes"));
    }

    public JsonNode admin(String route) {
        return send("GET", "/_/" + route, "").expect(200).json();
    }

    /** Replaces the fault rules, each a JSON object, on what this process sends. */
    public void setFaults(String... rules) {
        send("PUT", "/_/faults", "{\"rules\": [" + String.join(", ", rules) + "]}")
                .expect(200);
    }

    /** Waits until no group of the bucket is moving, and returns the bucket. */
    public JsonNode awaitSettled(String name) {
        Await.untilAsserted("bucket " + name + " is settled", () -> assertSettled(bucket(name)));
        return bucket(name);
    }

    void assertSettled(JsonNode bucket) {
        if (bucket.path("moving").asBoolean()) {
            String name = bucket.path("name").asText();
            throw new AssertionError(name + " is moving to " + bucket.path("layout") + " with groups " + groups(name)
                    + " and nodes " + nodes());
        }
    }

    public Reply send(String method, String path, String body) {
        return send(method, path, body.getBytes(UTF_8));
    }

    public Reply send(String method, String path, byte[] body) {
        return send(method, path, body, Map.of());
    }

    private Reply send(String method, String path, byte[] body, Map<String, String> headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(this + path))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .timeout(TIMEOUT);
        headers.forEach(request::header);
        if (identity != null) {
            request.header("Authorization", identity.basic());
        }
        try {
            HttpResponse<byte[]> response = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (IOException failure) {
            return new Reply(
                    failure instanceof ConnectException ? Reply.NOT_CONNECTED : Reply.NO_ANSWER,
                    HttpHeaders.of(Map.of(), (name, value) -> true),
                    failure.toString().getBytes(UTF_8));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(interrupted);
        }
    }

    public static List<JsonNode> elements(JsonNode array) {
        List<JsonNode> elements = new ArrayList<>();
        array.forEach(elements::add);
        return elements;
    }
}
