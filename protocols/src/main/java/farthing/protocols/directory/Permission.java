package farthing.protocols.directory;

/** What a grant allows in a bucket. */
public enum Permission {
    READ,
    /** Includes reading. */
    WRITE
}
