package farthing.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.http.RawClient.Received;
import farthing.http.auth.Credentials;
import farthing.http.auth.HandSigner;
import farthing.http.auth.SigV4;
import farthing.http.wire.RequestHead;
import java.io.IOException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A node with root credentials. */
class AccessTest extends ServerFixture {
    private static final Credentials ROOT = new Credentials("rootkey", "root: s\u00e9cret");

    @Override
    Optional<Credentials> root() {
        return Optional.of(ROOT);
    }

    @Test
    void onlyHealthNeedsNoCredentials() throws IOException {
        assertThat(call("GET /_/health").status()).isEqualTo(200);
        for (String request : List.of("GET /", "GET /box/a", "PUT /new", "GET /_/cluster", "DELETE /_/faults")) {
            assertThat(call(request).error()).isEqualTo("403 AccessDenied");
        }
    }

    @Test
    void wrongCredentialsGetS3sErrors() throws IOException {
        Credentials guess = new Credentials("rootkey", "guess");
        assertThat(as(ROOT, "GET /", "").status()).isEqualTo(200);
        assertThat(call("GET /", basic(ROOT)).status()).isEqualTo(200);

        assertThat(as(guess, "GET /", "").error()).isEqualTo("403 SignatureDoesNotMatch");
        assertThat(call("GET /", basic(guess)).error()).isEqualTo("403 SignatureDoesNotMatch");
        assertThat(as(new Credentials("other", "x"), "GET /", "").error()).isEqualTo("403 InvalidAccessKeyId");
        assertThat(call("GET /", signed(ROOT, "GET /", "", Instant.now().minusSeconds(1_000)))
                        .error())
                .isEqualTo("403 RequestTimeTooSkewed");
        assertThat(call("GET /", "Authorization: AWS4-HMAC-SHA256 x").error())
                .isEqualTo("400 AuthorizationHeaderMalformed");
        assertThat(call("GET /", "Authorization: AWS rootkey:abc").error()).isEqualTo("400 InvalidRequest");
        assertThat(call("GET /", "Authorization: AWS4-ECDSA-P256-SHA256 x").error())
                .isEqualTo("400 InvalidRequest");
        assertThat(call("GET /?AWSAccessKeyId=rootkey&Signature=x").error()).isEqualTo("400 InvalidRequest");
    }

    @Test
    void aSignatureCoversTheBody() throws IOException {
        for (String request : List.of("PUT /_/tenants/alice", "PUT /box/a", "PUT /new")) {
            assertThat(send(request, "{ }", signed(ROOT, request, "{}", Instant.now()))
                            .error())
                    .isEqualTo("400 XAmzContentSHA256Mismatch");
        }
        assertThat(as(ROOT, "GET /_/tenants/alice", "").error()).isEqualTo("404 NoSuchTenant");
        assertThat(objects.keys("box")).isEmpty();
    }

    @Test
    void onlyAdminRoutesFindABodysHashForThemselves() throws IOException {
        assertThat(send("PUT /_/tenants/a", "{}", likeCurl("/_/tenants/a", "{}"))
                        .status())
                .isEqualTo(200);
        assertThat(send("PUT /_/tenants/a", "{ }", likeCurl("/_/tenants/a", "{}"))
                        .error())
                .isEqualTo("403 SignatureDoesNotMatch");
        assertThat(send("PUT /box/a", "{}", likeCurl("/box/a", "{}")).error()).isEqualTo("400 InvalidRequest");
    }

    @Test
    void aSenderWhoIsNotYetVerifiedCannotReserveRoomForALargeBody() throws IOException {
        String[] forged = HandSigner.put(new Credentials("rootkey", "guess"), "/_/topology", "");

        assertThat(call("PUT /_/topology", forged[0], forged[1], "Content-Length: 2000000", "Expect: 100-continue")
                        .error())
                .isEqualTo("400 InvalidRequest");
    }

    @Test
    void anAdminBodyCannotGoUnsigned() throws IOException {
        String[] signed = HandSigner.put(ROOT, "/_/tenants/a", "UNSIGNED-PAYLOAD");

        assertThat(send("PUT /_/tenants/a", "{}", signed[0], signed[1], "x-amz-content-sha256: UNSIGNED-PAYLOAD")
                        .error())
                .isEqualTo("400 InvalidRequest");
    }

    @Test
    void aTenantSeesNothingOfAnothersBucket() throws IOException {
        Credentials alice = tenant("alice", "");
        Credentials bob = tenant("bob", "");
        assertThat(as(alice, "PUT /hers", "").status()).isEqualTo(200);
        assertThat(as(alice, "PUT /hers/a", "x").status()).isEqualTo(200);

        assertThat(as(alice, "GET /", "").body())
                .contains("<ID>alice<", ">hers<")
                .doesNotContain(">box<");
        assertThat(as(bob, "GET /", "").body()).doesNotContain("<Bucket>");
        for (String request : List.of(
                "GET /hers/a",
                "GET /hers/none",
                "GET /hers?list-type=2",
                "GET /hers?location",
                "GET /hers?versioning",
                "GET /hers?versions",
                "PUT /hers/a",
                "DELETE /hers/a",
                "GET /_/tenants",
                "POST /_/tenants/alice/keys")) {
            assertThat(as(bob, request, "").error()).as(request).isEqualTo("403 AccessDenied");
        }
        assertThat(call("HEAD /hers", basic(bob)).status()).isEqualTo(403);
        assertThat(as(bob, "PUT /hers", "").error()).isEqualTo("409 BucketAlreadyExists");
        assertThat(as(alice, "PUT /hers", "").error()).isEqualTo("409 BucketAlreadyOwnedByYou");
        assertThat(as(ROOT, "GET /hers/a", "").body()).isEqualTo("x");
    }

    @Test
    void aGrantGivesWhatItSaysUntilItIsReplaced() throws IOException {
        Credentials reader = tenant("reader", "\"box\": \"read\"");
        Credentials writer = tenant("writer", "\"box\": \"write\"");

        assertThat(as(writer, "DELETE /box", "").error()).isEqualTo("403 AccessDenied");
        assertThat(as(writer, "PUT /box/a", "x").status()).isEqualTo(200);
        assertThat(as(reader, "GET /box/a", "").body()).isEqualTo("x");
        assertThat(as(reader, "DELETE /box/a", "").error()).isEqualTo("403 AccessDenied");
        assertThat(as(reader, "GET /", "").body()).contains(">box<");

        as(ROOT, "PUT /_/tenants/reader", "{}");
        assertThat(as(reader, "GET /box/a", "").error()).isEqualTo("403 AccessDenied");
    }

    @Test
    void aCopyNeedsAccessToBothBuckets() throws IOException {
        as(ROOT, "PUT /box/a", "x");
        Credentials alice = tenant("alice", "");
        as(alice, "PUT /hers", "");
        assertThat(call("PUT /hers/a", basic(alice), "x-amz-copy-source: /box/a")
                        .error())
                .isEqualTo("403 AccessDenied");

        as(ROOT, "PUT /_/tenants/alice", "{\"grants\": {\"box\": \"read\"}}");
        assertThat(call("PUT /hers/a", basic(alice), "x-amz-copy-source: /box/a")
                        .status())
                .isEqualTo(200);
        assertThat(call("PUT /box/b", basic(alice), "x-amz-copy-source: /hers/a")
                        .error())
                .isEqualTo("403 AccessDenied");
    }

    @Test
    void aSecretIsShownOnceAndARevokedKeyStops() throws IOException {
        Credentials alice = tenant("alice", "");
        assertThat(as(alice, "GET /", "").status()).isEqualTo(200);
        assertThat(as(ROOT, "GET /_/tenants", "").body())
                .contains(alice.accessKey())
                .doesNotContain(alice.secret());

        String revoke = "DELETE /_/tenants/alice/keys/" + alice.accessKey();
        assertThat(as(ROOT, revoke, "").status()).isEqualTo(200);

        assertThat(as(alice, "GET /", "").error()).isEqualTo("403 InvalidAccessKeyId");
        assertThat(as(ROOT, revoke, "").error()).isEqualTo("404 NoSuchAccessKey");
    }

    @Test
    void aWrongTenantDocumentIsRefused() throws IOException {
        assertThat(as(ROOT, "PUT /_/tenants/a", "{\"cache\": {\"bytes\": 1, \"targetHitRate\": 1}}")
                        .error())
                .isEqualTo("400 InvalidArgument");
        assertThat(as(ROOT, "PUT /_/tenants/a", "{\"grants\": {\"box\": \"all\"}}")
                        .body())
                .contains("grants.box");
        assertThat(as(ROOT, "PUT /_/tenants/root", "{}").error()).isEqualTo("400 InvalidArgument");
        assertThat(as(ROOT, "POST /_/tenants/a/keys", "").error()).isEqualTo("404 NoSuchTenant");
    }

    @Test
    void onlyTheNodesOwnPagesCanUseAPasswordThatTheBrowserRemembers() throws IOException {
        for (String request : List.of("GET /_/cluster", "GET /")) {
            for (String foreign : List.of(
                    "Origin: http://page.example",
                    "Origin: null",
                    "Origin: http://localhost:1",
                    "Sec-Fetch-Site: same-site")) {
                assertThat(call(request, basic(ROOT), foreign).error())
                        .as(foreign)
                        .isEqualTo("403 AccessDenied");
            }
        }
        try (RawClient console = connect()) {
            console.send("GET /_/cluster HTTP/1.1\r\nHost: node.example\r\nOrigin: https://node.example\r\n"
                    + "Sec-Fetch-Site: same-origin\r\n" + basic(ROOT) + "\r\n\r\n");
            assertThat(console.receive().status()).isEqualTo(200);
        }
        send("PUT /box/page", "<script></script>", basic(ROOT), "Content-Type: text/html");
        assertThat(call("GET /box/page", basic(ROOT)).header("content-security-policy"))
                .isEqualTo("sandbox");
    }

    @Test
    void presignedUrlsAreSharedWithOtherOriginsOnlyOnDataRoutes() throws IOException {
        String origin = "Origin: http://page.example";
        assertThat(call("OPTIONS /box/a?X-Amz-Signature=0", origin).headers())
                .containsEntry("access-control-allow-origin", "*")
                .containsKey("access-control-allow-methods");
        assertThat(call("OPTIONS /box/a", origin).headers()).doesNotContainKey("access-control-allow-origin");
        assertThat(call("OPTIONS /_/faults?X-Amz-Signature=0", origin).headers())
                .doesNotContainKey("access-control-allow-origin");
    }

    private Credentials tenant(String name, String grants) throws IOException {
        assertThat(as(ROOT, "PUT /_/tenants/" + name, "{\"grants\": {" + grants + "}}")
                        .status())
                .isEqualTo(200);
        JsonNode key = as(ROOT, "POST /_/tenants/" + name + "/keys", "").json();
        return new Credentials(
                key.get("accessKey").asText(), key.get("secretKey").asText());
    }

    private Received as(Credentials sender, String request, String body) throws IOException {
        return send(request, body, signed(sender, request, body, Instant.now()));
    }

    private static String[] signed(Credentials sender, String request, String body, Instant time) {
        String[] parts = request.split("[ ?]", 3);
        RequestHead head = new RequestHead(
                parts[0], parts[1], parts.length > 2 ? parts[2] : "", Map.of("host", "localhost"), null);
        return SigV4.sign(sender, head, body.getBytes(UTF_8), time).entrySet().stream()
                .map(header -> header.getKey() + ": " + header.getValue())
                .toArray(String[]::new);
    }

    private static String[] likeCurl(String path, String body) {
        return HandSigner.put(ROOT, path, HandSigner.hash(body));
    }

    private static String basic(Credentials sender) {
        return "Authorization: Basic "
                + Base64.getEncoder().encodeToString((sender.accessKey() + ":" + sender.secret()).getBytes(UTF_8));
    }
}
