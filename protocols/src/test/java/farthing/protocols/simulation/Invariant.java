package farthing.protocols.simulation;

/** What must hold in every run. */
enum Invariant {
    HISTORY_IS_LINEARIZABLE,
    A_SITE_READS_ITS_OWN_WRITES,
    THE_LAST_WRITER_WINS,
    ACKNOWLEDGED_WRITES_HAVE_THEIR_COPIES,
    NO_REPLY_REVEALS_UNSYNCED_STATE,
    ONE_VIEW_AN_EPOCH,
    ONE_STATE_A_JOURNAL_SLOT,
    ONE_VALUE_A_TAG,
    FENCES_ONLY_RISE,
    VERSIONS_ONLY_RISE,
    ONLY_TOMBSTONES_ARE_PURGED,
    PURGED_TOMBSTONES_LEAVE_NOTHING_OLDER,
    RECORDS_MATCH_PAYLOADS,
    READS_RETURN_THE_WRITTEN_BYTES,
    LISTINGS_KEEP_THEIR_BOUNDS,
    EACH_OPERATION_ANSWERS_ONCE,
    FAILURES_HAVE_A_CAUSE,
    A_MOVE_ADDS_AT_MOST_FOUR_ROUNDS,
    CONVERGES_AFTER_FAULTS;

    /** A run has broken an invariant. */
    static final class Broken extends AssertionError {
        private static final long serialVersionUID = 1;

        final Invariant invariant;

        Broken(Invariant invariant, Object evidence) {
            super(invariant + " is broken: " + evidence);
            this.invariant = invariant;
        }
    }

    void check(boolean holds, Object evidence) {
        if (!holds) {
            throw new Broken(this, evidence);
        }
    }
}
