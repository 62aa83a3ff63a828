package farthing.bench;

import com.fasterxml.jackson.databind.node.TextNode;
import farthing.json.HistoryJson;
import farthing.json.Json;
import farthing.protocols.history.Operation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.Map;

/** Writes operations as they end, in the format of {@link HistoryJson}. Times are nanoseconds since it was made. */
final class HistoryFile {
    /** Leaves room for the requests in flight, since a history that lacks a write shows false violations. */
    private static final long FULL_AT_BYTES = HistoryJson.MAX_BYTES - (32L << 20);

    private final Writer out;
    private final long originNanos = System.nanoTime();
    private final Map<String, String> quotedSites = new HashMap<>();
    private volatile boolean full;
    private long bytes;

    HistoryFile(Writer out) {
        this.out = out;
    }

    /** Keys and values need no escapes. The times are those of {@link System#nanoTime}. */
    synchronized void add(Operation operation) {
        String line = "{\"op\":\"" + Json.name(operation.kind())
                + "\",\"key\":\"" + operation.key()
                + "\",\"value\":" + (operation.value() == null ? "null" : '"' + operation.value() + '"')
                + ",\"start\":" + (operation.start() - originNanos)
                + ",\"end\":" + (operation.end() - originNanos)
                + ",\"outcome\":\"" + Json.name(operation.outcome())
                + "\",\"client\":"
                + quotedSites.computeIfAbsent(operation.client(), site -> Json.pretty(TextNode.valueOf(site)))
                + "}\n";
        try {
            out.write(line);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        bytes += line.length();
        full = bytes >= FULL_AT_BYTES;
    }

    /** Whether {@code check} could not read much more. */
    boolean isFull() {
        return full;
    }
}
