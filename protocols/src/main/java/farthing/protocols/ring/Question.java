package farthing.protocols.ring;

import farthing.protocols.cache.Item;
import org.jspecify.annotations.Nullable;

/** What a router asks of a key's shard. */
public sealed interface Question {
    /** No ticket has this number. */
    long NO_TICKET = 0;

    default @Nullable Item item() {
        return null;
    }

    /**
     * Looks the key up.
     *
     * @param filling whether the asker will fetch the object on a miss, and wants to be the only one
     * @param awaited the ticket of the fetch that it has waited for
     */
    record Look(long tenant, boolean filling, long awaited) implements Question {}

    /** Stores a copy that every reader checks against the replicas, or with null removes it. */
    record Keep(long tenant, @Nullable Item item) implements Question {}

    /** Asks for a write's ticket, which works once, so that a repeated message cannot bring an old value back. */
    record Reserve() implements Question {}

    /** Ends a write; with null, a delete. */
    record Commit(long tenant, long ticket, @Nullable Item item) implements Question {}

    /**
     * Ends a fetch. It stores nothing if the key has been written since the miss.
     *
     * @param status what those who waited are to be told instead; 0 if they should fetch for themselves
     */
    record Fill(long tenant, long ticket, @Nullable Item item, int status) implements Question {}

    /** Whether an evicted object is still the key's latest. */
    record ConfirmSpill(long ticket) implements Question {}

    record EndSpill(long ticket) implements Question {}
}
