package farthing.protocols.journal;

import farthing.protocols.data.Bytes;

/** Stands for a stream's entries up to and including {@code sequence}. */
public record Snapshot(long sequence, Bytes bytes) {
    /** Covers no entry. Messages carry it in place of null. */
    static final Snapshot NONE = new Snapshot(0, Bytes.EMPTY);
}
