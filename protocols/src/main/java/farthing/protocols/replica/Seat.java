package farthing.protocols.replica;

import farthing.protocols.view.StoreId;

/**
 * This node's part in a store.
 *
 * @param index its place among the placement's nodes
 * @param stable whether the group has only this store, and is neither moving nor closed
 */
record Seat(StoreId store, int index, boolean coded, int payloadsNeeded, boolean stable) {}
