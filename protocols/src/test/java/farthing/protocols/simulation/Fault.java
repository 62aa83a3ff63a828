package farthing.protocols.simulation;

/** What can go wrong. Each seed enables only some, since one kind of fault often hides another. */
enum Fault {
    DELAY,
    SLOW_LINKS,
    LOSS,
    DUPLICATION,
    CORRUPT_MESSAGE,
    PARTITION,
    ONE_WAY_PARTITION,
    CRASH,
    CRASH_AMID_A_WRITE,
    PAUSE,
    WRONG_SUSPICION,
    CLOCK_SKEW,
    FULL_DISK,
    DISK_ERROR,
    CORRUPT_PAYLOAD,
    CORRUPT_RECORD,
    MANAGER_CRASH,
    SECOND_MANAGER,
    MISSED_ANNOUNCEMENT,
    VOTER_CHANGE,
    CLOSING
}
