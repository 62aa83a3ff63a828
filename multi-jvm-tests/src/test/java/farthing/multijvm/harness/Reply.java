package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpHeaders;

/** An HTTP response, or the lack of one, in which case the body says why. */
@SuppressWarnings("ArrayRecordComponent") // Replies are never compared.
public record Reply(int status, HttpHeaders headers, byte[] body) {
    /** The status of a request that certainly never arrived. */
    public static final int NOT_CONNECTED = -1;

    /** The status of a request that may have arrived. */
    public static final int NO_ANSWER = 0;

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_SHOWN_CHARACTERS = 400;

    public Reply expect(int wanted) {
        if (status != wanted) {
            throw new AssertionError("expected status " + wanted + " but got " + this);
        }
        return this;
    }

    public String text() {
        return new String(body, UTF_8);
    }

    public JsonNode json() {
        try {
            return JSON.readTree(body);
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    /** The round trips to other sites that the request waited for. */
    public int rounds() {
        return (int) headers.firstValueAsLong("X-Farthing-Rounds").orElseThrow();
    }

    @Override
    public String toString() {
        String text = text();
        return status + " " + text.substring(0, Math.min(text.length(), MAX_SHOWN_CHARACTERS));
    }
}
