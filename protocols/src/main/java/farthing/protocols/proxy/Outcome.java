package farthing.protocols.proxy;

/** How an operation ended. */
public sealed interface Outcome<T> {
    /** Round trips to other sites that it waited for. */
    int rounds();

    /** The same, with the rounds of the steps before it. */
    default Outcome<T> after(int earlierRounds) {
        return this instanceof Failed<T> failed
                ? new Failed<>(failed.failure(), failed.mayApply(), rounds() + earlierRounds)
                : new Done<>(((Done<T>) this).value(), rounds() + earlierRounds);
    }

    record Done<T>(T value, int rounds) implements Outcome<T> {}

    /**
     * The operation gave up.
     *
     * @param mayApply whether this was a write that some replica may have stored, so that it can still take effect
     */
    record Failed<T>(Failure failure, boolean mayApply, int rounds) implements Outcome<T> {
        public <U> Failed<U> retyped() {
            return new Failed<>(failure, mayApply, rounds);
        }
    }
}
