package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Map;

/** The name of an access key, and its secret. */
public record AccessKey(String id, String secret) {
    public static final AccessKey ROOT = new AccessKey("test-root", "a/secret+for-tests");

    /** The variables that make it a node's root key. */
    public Map<String, String> asRoot() {
        return Map.of("FARTHING_ROOT_KEY", id, "FARTHING_ROOT_SECRET", secret);
    }

    public String basic() {
        return "Basic " + Base64.getEncoder().encodeToString((id + ":" + secret).getBytes(UTF_8));
    }
}
