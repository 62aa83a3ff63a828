package farthing.protocols.history;

import farthing.protocols.history.Operation.Kind;
import farthing.protocols.history.Operation.Outcome;

/** Calls that succeeded and name no client. */
final class Operations {
    private Operations() {}

    static Operation put(String key, String value, long start, long end) {
        return new Operation(Kind.PUT, key, value, start, end, Outcome.OK, null);
    }

    static Operation get(String key, String value, long start, long end) {
        return new Operation(Kind.GET, key, value, start, end, Outcome.OK, null);
    }

    static Operation delete(String key, long start, long end) {
        return new Operation(Kind.DELETE, key, null, start, end, Outcome.OK, null);
    }

    static Operation withOutcome(Operation call, Outcome outcome) {
        return new Operation(call.kind(), call.key(), call.value(), call.start(), call.end(), outcome, call.client());
    }
}
