package farthing.protocols.replay;

import farthing.protocols.data.Key;
import farthing.protocols.popularity.Label;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One request of a trace.
 *
 * @param millis since the trace began
 * @param attributes by name, with commas between values
 */
public record TraceRow(long millis, String site, Kind kind, Key key, long size, Map<String, String> attributes) {
    /** What is asked for. */
    public enum Kind {
        PUT,
        GET,
        DELETE
    }

    public TraceRow {
        attributes = Map.copyOf(attributes);
    }

    /** As a node would store them, with a character for each byte. */
    Map<String, String> headers() {
        return attributes.entrySet().stream()
                .collect(Collectors.toMap(
                        attribute -> Label.HEADER_PREFIX + attribute.getKey(),
                        attribute -> new String(
                                attribute.getValue().getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1)));
    }
}
