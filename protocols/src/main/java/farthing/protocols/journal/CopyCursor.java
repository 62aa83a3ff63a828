package farthing.protocols.journal;

/** Where a copy of all streams goes on: in {@code stream}, after the sequence number {@code after}. */
public record CopyCursor(String stream, long after) {
    static final CopyCursor START = new CopyCursor("", 0);
}
