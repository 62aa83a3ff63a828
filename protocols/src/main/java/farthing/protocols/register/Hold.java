package farthing.protocols.register;

/** How a replica of an eventual bucket has its version's value. */
public enum Hold {
    /** It knows the version, and where the value is. */
    NONE,
    /** It drops the value if nobody reads it. */
    SPARE,
    /** It is one of the copies that durability rests on, or the version is a tombstone. */
    PINNED,
    /** It is pinned, and the value cannot be read. */
    DAMAGED;

    public boolean hasValue() {
        return this == SPARE || this == PINNED;
    }
}
