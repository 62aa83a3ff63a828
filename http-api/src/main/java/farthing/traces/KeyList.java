package farthing.traces;

import farthing.json.UserText;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import java.util.List;
import java.util.stream.Stream;

/** A trace that is only the keys read, one on each line. */
public final class KeyList {
    private KeyList() {}

    /** Whether the file has no columns. */
    public static boolean resembles(byte[] bytes) {
        return linesOf(bytes).noneMatch(line -> line.chars().anyMatch(sign -> ",;\t|".indexOf(sign) >= 0));
    }

    public static List<Key> read(byte[] bytes) {
        List<Key> keys = linesOf(bytes).map(Key::of).toList();
        if (keys.isEmpty()) {
            throw new InvalidInputException("the trace has no requests");
        }
        return keys;
    }

    private static Stream<String> linesOf(byte[] bytes) {
        return UserText.decode(bytes, TraceCsv.MAX_BYTES)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty());
    }
}
