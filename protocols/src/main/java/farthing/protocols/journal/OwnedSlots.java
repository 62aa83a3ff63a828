package farthing.protocols.journal;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * For each stream, the slot whose owned round this client may use. A slot has one winner, the winner hears so once,
 * and the right is neither stored nor given back, so no two values are ever proposed in a slot's owned round.
 */
final class OwnedSlots {
    /** A stream that is forgotten only costs its next append a second round. */
    private static final int MAX_STREAMS = 65_536;

    private final Map<String, Long> nextSequences = new LinkedHashMap<>();

    void won(String stream, long sequence) {
        nextSequences.put(stream, sequence + 1);
        if (nextSequences.size() > MAX_STREAMS) {
            nextSequences.remove(nextSequences.keySet().iterator().next());
        }
    }

    /** Uses up the right to the slot's owned round, if this client has it. */
    boolean claim(String stream, long sequence) {
        return nextSequences.remove(stream, sequence);
    }
}
