package farthing.protocols.register;

/** Whose work a message is, which the bill shows apart. */
public enum Purpose {
    CLIENT,
    /** Copying a group to another layout, or checking that it is empty. */
    MOVE,
    /** Repair, and the bookkeeping and collection of large objects. */
    UPKEEP,
    /** Telling other sites which attribute values are popular. */
    POPULARITY
}
