package farthing.protocols.history;

import java.util.List;

/** What the checker found. */
public sealed interface Verdict {
    /** The verdict for a person to read, with users' text quoted so that it is safe on a terminal. */
    String explanation();

    record Linearizable() implements Verdict {
        @Override
        public String explanation() {
            return "Linearizable.";
        }
    }

    /**
     * No order of the key's operations explains {@code get} together with all that ended before it.
     *
     * @param nearby the few operations that bear on the get, itself included, in order of start
     */
    record Violation(String key, String reason, Operation get, List<Operation> nearby) implements Verdict {
        public Violation {
            nearby = List.copyOf(nearby);
        }

        @Override
        public String explanation() {
            return Explanations.describe(this);
        }
    }

    /** The search of this key reached its bound, and no other key has a violation. */
    record Undecided(String key, long maxSteps) implements Verdict {
        @Override
        public String explanation() {
            return "Undecided: the search of key " + Explanations.quote(key) + " reached its bound of " + maxSteps
                    + " steps.";
        }
    }
}
