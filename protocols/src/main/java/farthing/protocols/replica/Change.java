package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;

/** One write to a replica's disk. */
public sealed interface Change {
    record SetFence(GroupId group, View view) implements Change {}

    record SetTotals(StoreId store, StoreTotals totals) implements Change {}

    record PutRecord(StoreId store, Key key, KeyRecord record) implements Change {}

    record DeleteRecord(StoreId store, Key key) implements Change {}

    record PutPayload(StoreId store, Key key, Tag tag, Payload payload) implements Change {}

    record DeletePayload(StoreId store, Key key, Tag tag) implements Change {}

    record AddChore(Chore chore) implements Change {}

    record RemoveChore(Chore chore) implements Change {}

    /** Removes a store's totals, records and payloads. Its chores go as they fall due. */
    record DropStore(StoreId store) implements Change {}

    record SetClock(long millis) implements Change {}
}
