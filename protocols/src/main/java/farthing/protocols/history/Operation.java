package farthing.protocols.history;

import farthing.protocols.data.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * One call as its client saw it. All times of a history come from one clock, in any unit.
 *
 * @param value what a put wrote or a get returned; null means absent
 * @param end ignored when the outcome is unknown
 * @param client only shown in explanations
 */
public record Operation(
        Kind kind,
        String key,
        @Nullable String value,
        long start,
        long end,
        Outcome outcome,
        @Nullable String client) {
    public enum Kind {
        PUT,
        GET,
        DELETE
    }

    public enum Outcome {
        OK,
        /** A write may take effect at any time after its start, or never. A get says nothing. */
        UNKNOWN,
        /** Certainly had no effect. */
        FAILED
    }

    public Operation {
        if (kind == Kind.PUT && value == null) {
            throw new InvalidInputException("a put needs a value");
        }
        if (kind == Kind.DELETE && value != null) {
            throw new InvalidInputException("a delete cannot have a value");
        }
        if (outcome != Outcome.UNKNOWN && end < start) {
            throw new InvalidInputException("end " + end + " is before start " + start);
        }
    }

    public boolean isWrite() {
        return kind != Kind.GET;
    }
}
