package farthing.http.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.protocols.data.InvalidInputException;
import java.util.Map;
import java.util.Optional;

/** An access key and its secret. */
public record Credentials(String accessKey, String secret) {
    public static final String KEY_VARIABLE = "FARTHING_ROOT_KEY";
    public static final String SECRET_VARIABLE = "FARTHING_ROOT_SECRET";

    /** Root's, if the environment has them. Throws {@link InvalidInputException} if it has half, or an unusable key. */
    public static Optional<Credentials> ofRoot(Map<String, String> environment) {
        String key = environment.getOrDefault(KEY_VARIABLE, "");
        String secret = environment.getOrDefault(SECRET_VARIABLE, "");
        if (key.isEmpty() && secret.isEmpty()) {
            return Optional.empty();
        }
        if (key.isEmpty() || secret.isEmpty()) {
            throw new InvalidInputException((key.isEmpty() ? KEY_VARIABLE : SECRET_VARIABLE) + " is not set, but "
                    + (key.isEmpty() ? SECRET_VARIABLE : KEY_VARIABLE) + " is; set both or neither");
        }
        if (!key.matches("[!-~&&[^/,:]]{1,128}")) {
            throw new InvalidInputException(
                    KEY_VARIABLE + " must be at most 128 ASCII characters, without spaces, slashes, commas or colons");
        }
        return Optional.of(new Credentials(key, secret));
    }

    /** The secret as a client sends it, with one character for each byte of its UTF-8. */
    String secretBytes() {
        return new String(secret.getBytes(UTF_8), ISO_8859_1);
    }

    @Override
    public String toString() {
        return "Credentials[" + accessKey + "]";
    }
}
