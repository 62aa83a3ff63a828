package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.view.StoreId;

/** An entry in the time-ordered index of keys that need upkeep, so that upkeep never scans the keys that do not. */
public record Chore(long at, StoreId store, Key key) {}
