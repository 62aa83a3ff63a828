package farthing.bench;

import farthing.protocols.history.Operation.Outcome;
import org.jspecify.annotations.Nullable;

/** How one request ended. */
sealed interface Result {
    /**
     * The node did as it was asked.
     *
     * @param value the number of the value written or read; null if the key is absent
     */
    record Done(@Nullable Long value, int rounds) implements Result {}

    /**
     * It did not, or never said so.
     *
     * @param kind an HTTP status, or a few words for a failure without one
     * @param outcome what a history may conclude
     */
    record Failed(String kind, String detail, Outcome outcome) implements Result {
        static final String NO_CONNECTION = "no connection";

        String describe() {
            return detail + " (" + kind + ")";
        }
    }
}
