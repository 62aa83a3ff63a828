package farthing.protocols.upload;

/** The chunks that one request wrote: a whole PUT, or one part. All but the last are full. */
public record Segment(long id, long size) {
    /**
     * Stored data depends on this size, so it can never change. A chunk and its message fit two frames, and stay below
     * the half megabyte from which the JVM's default collector gives an array whole regions of a small heap.
     */
    public static final int CHUNK_BYTES = 448 << 10;
}
