package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/**
 * A replica's disk. Reads see every earlier write. A crash keeps a prefix of the writes, at least those that were
 * synced. Any method may throw {@link StorageException}.
 */
public interface ReplicaStorage {
    /** Free space. Between the two limits new writes are turned away, while those under way can finish. */
    enum Room {
        PLENTY,
        LOW,
        NONE
    }

    Map<GroupId, View> fences();

    Map<StoreId, StoreTotals> totals();

    long clock();

    /** {@link KeyRecord#EMPTY} if there is none. */
    KeyRecord record(StoreId store, Key key);

    /** The payload of a tag that the key's record lists. Its absence is corruption. */
    Payload payload(StoreId store, Key key, Tag tag);

    /** The first records whose keys have the prefix and sort after the position. */
    NavigableMap<Key, KeyRecord> scan(StoreId store, Key prefix, Key after, int limit);

    /** The earliest chores from one time to another, both included. */
    List<Chore> chores(long from, long until, int limit);

    /** Applies all of the changes or none. */
    void write(List<Change> changes);

    Room room();
}
