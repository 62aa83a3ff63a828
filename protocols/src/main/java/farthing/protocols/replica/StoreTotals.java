package farthing.protocols.replica;

/**
 * What a replica keeps about a whole store.
 *
 * @param floor at least the counter of every purged tombstone; new tags exceed it
 * @param keys how many records there are, tombstones included
 */
public record StoreTotals(long floor, long keys, Contents contents) {
    public static final StoreTotals EMPTY = new StoreTotals(0, 0, Contents.NONE);
}
