package farthing.protocols.simulation;

/** What a run does besides following its seed. The last three each break one rule of the registers from outside. */
enum Variant {
    STANDARD,
    /** Moves, one at a time, and nothing else. No operation may fail. */
    FAULT_FREE,
    /** A bucket under the tuner: ABD with every site a standby, and moves that mostly change a few quorums. */
    TUNED,
    /** An eventual bucket, whose writes go to random sites. */
    EVENTUAL,
    /** All writes through one proxy have one writer id. */
    SHARED_WRITER_ID,
    /** A tag counts as settled when a whole read quorum reports it. */
    AGREEMENT_SETTLES,
    /** CAS quorums meet Q1 + Q2 > N in place of Q1 + Q3 > N. */
    MISPRINTED_QUORUMS;

    boolean breaksARule() {
        return this != STANDARD && this != FAULT_FREE && this != TUNED && this != EVENTUAL;
    }
}
