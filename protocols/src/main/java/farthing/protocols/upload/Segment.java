package farthing.protocols.upload;

/** The chunks that one request wrote: a whole PUT, or one part. All but the last are full. */
public record Segment(long id, long size) {
    /** Stored data depends on this size, so it can never change. */
    public static final int CHUNK_BYTES = 1 << 20;

    public int chunks() {
        return Math.toIntExact((size + CHUNK_BYTES - 1) / CHUNK_BYTES);
    }
}
