package farthing.multijvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Keys across sites and restarts. Root uses the command line, and the tenant presigned URLs. */
@SecondLane
class TenantIT {
    @RegisterExtension
    final Testbed testbed = new Testbed();

    private final Jar jar =
            Jar.light().withEnvironment(Map.of("FARTHING_ROOT_KEY", "root", "FARTHING_ROOT_SECRET", "root-secret"));

    @Test
    void aKeyWorksAtEverySiteAtOnceAndUntilItIsRevoked() {
        Path topology = Disk.write(testbed.folder().resolve("topology.json"), Documents.topology("a b c", 40));
        Dev dev = testbed.dev(jar, 3, "--topology", topology.toString()).start();
        dev.client(0).send("GET", "/", "").expect(403);
        tenant(dev, "create", "alice");
        JsonNode kept = tenant(dev, "add-key", "alice");
        JsonNode revoked = tenant(dev, "add-key", "alice");
        presigned(dev.client(2), revoked, "PUT", "/hers", "").expect(200);
        presigned(dev.client(1), revoked, "PUT", "/hers/a", "value").expect(200);

        JsonNode root =
                new ObjectMapper().createObjectNode().put("accessKey", "root").put("secretKey", "root-secret");
        presigned(dev.client(0), root, "PUT", "/roots", "").expect(200);
        for (String request :
                List.of("PUT /roots/a", "GET /roots?uploads=", "POST /roots/a?uploads=", "DELETE /roots")) {
            String[] words = request.split(" ", 2);
            presigned(dev.client(1), kept, words[0], words[1], "").expect(403);
        }

        tenant(dev, "revoke-key", "alice", revoked.get("accessKey").asText());
        for (Client site : dev.clients()) {
            Await.untilAsserted(
                    "the key stops at " + site,
                    () -> presigned(site, revoked, "GET", "/hers/a", "").expect(403));
        }

        revokeWhileASiteIsCutOff(dev);

        dev.program().signal("TERM");
        dev.program().awaitExit();
        for (Client site : dev.start().clients()) {
            assertThat(presigned(site, kept, "GET", "/hers/a", "").expect(200).text())
                    .isEqualTo("value");
            assertThat(presigned(site, revoked, "GET", "/hers/a", "").text()).contains("InvalidAccessKeyId");
        }
        assertThat(Disk.read(dev.log()))
                .doesNotContain(
                        "root-secret",
                        kept.get("secretKey").asText(),
                        revoked.get("secretKey").asText());
    }

    private void revokeWhileASiteIsCutOff(Dev dev) {
        Client root = dev.client(0).as(new AccessKey("root", "root-secret"));
        Client cutOff = dev.client(2);
        String grants = "{\"grants\": {\"local\": \"write\"}}";
        root.putBucket("local", "{\"layout\": {\"protocol\": \"abd\", \"sites\": [\"c\"], \"read\": 1, \"write\": 1}}");
        root.send("PUT", "/_/tenants/bob", grants).expect(200);
        JsonNode key = root.send("POST", "/_/tenants/bob/keys", "").expect(200).json();
        presigned(cutOff, key, "PUT", "/local/a", "value").expect(200);

        root.setFaults("{\"to\": \"c\", \"drop\": 1}", "{\"from\": \"c\", \"drop\": 1}");
        Await.untilAsserted(
                "the other two sites have a leader",
                () -> root.send("PUT", "/_/tenants/bob", grants).expect(200));
        root.send("DELETE", "/_/tenants/bob/keys/" + key.get("accessKey").asText(), "")
                .expect(200);
        presigned(dev.client(0), key, "GET", "/local/a", "").expect(403);
        presigned(cutOff, key, "GET", "/local/a", "").expect(200);

        root.setFaults();
        Await.untilAsserted(
                "the key stops once its site is connected",
                () -> presigned(cutOff, key, "GET", "/local/a", "").expect(403));
    }

    private JsonNode tenant(Dev dev, String... words) {
        List<String> arguments = new ArrayList<>(List.of("tenant"));
        arguments.addAll(List.of(words));
        arguments.addAll(List.of("--json", "--endpoint", dev.client(0).toString()));
        Jar.Result result = jar.run(testbed.folder(), arguments);
        assertThat(result.exitCode()).as(result.errors()).isZero();
        try {
            return new ObjectMapper().readTree(result.output());
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    private static Reply presigned(Client site, JsonNode key, String method, String target, String body) {
        String[] pathAndQuery = target.split("[?]", 2);
        String path = pathAndQuery[0];
        String time = DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT)
                .withZone(ZoneOffset.UTC)
                .format(Instant.now());
        String scope = time.substring(0, 8) + "/anywhere/s3/aws4_request";
        String query = "X-Amz-Algorithm=AWS4-HMAC-SHA256&X-Amz-Credential="
                + key.get("accessKey").asText() + "%2F" + scope.replace("/", "%2F") + "&X-Amz-Date=" + time
                + "&X-Amz-Expires=600&X-Amz-SignedHeaders=host"
                + (pathAndQuery.length > 1 ? "&" + pathAndQuery[1] : "");
        String canonical =
                String.join("\n", method, path, query, "host:127.0.0.1:" + site.port(), "", "host", "UNSIGNED-PAYLOAD");
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(canonical.getBytes(UTF_8));
            List<String> chain = new ArrayList<>(List.of(scope.split("/", -1)));
            chain.add(String.join(
                    "\n", "AWS4-HMAC-SHA256", time, scope, HexFormat.of().formatHex(hash)));
            byte[] signature = ("AWS4" + key.get("secretKey").asText()).getBytes(UTF_8);
            Mac mac = Mac.getInstance("HmacSHA256");
            for (String link : chain) {
                mac.init(new SecretKeySpec(signature, "HmacSHA256"));
                signature = mac.doFinal(link.getBytes(UTF_8));
            }
            return site.send(
                    method,
                    path + "?" + query + "&X-Amz-Signature=" + HexFormat.of().formatHex(signature),
                    body);
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException(missing);
        }
    }
}
