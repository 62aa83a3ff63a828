package farthing.persistence.objects;

import farthing.protocols.data.Key;
import farthing.protocols.register.Version;
import farthing.protocols.replica.Change;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.view.StoreId;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The key records last used, decoded. A write needs its key's record three times. One thread reads and writes records. */
final class RecentRecords {
    /** What these take on the heap, roughly, beside their text. */
    private static final int VERSION_BYTES = 700;

    private static final int HEADER_BYTES = 130;

    private record Place(StoreId store, Key key) {}

    private record Entry(KeyRecord record, int bytes) {}

    private final Map<Place, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final long maxBytes;
    private long bytes;

    RecentRecords(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    synchronized @Nullable KeyRecord get(StoreId store, Key key) {
        Entry entry = entries.get(new Place(store, key));
        return entry == null ? null : entry.record();
    }

    synchronized void put(StoreId store, Key key, KeyRecord record) {
        Entry entry = new Entry(record, sizeOf(key, record));
        Entry old = entries.put(new Place(store, key), entry);
        bytes += entry.bytes() - (old == null ? 0 : old.bytes());
        for (Iterator<Entry> oldest = entries.values().iterator(); bytes > maxBytes; oldest.remove()) {
            bytes -= oldest.next().bytes();
        }
    }

    void written(Change change) {
        if (change instanceof Change.PutRecord put) {
            put(put.store(), put.key(), put.record());
        } else if (change instanceof Change.DeleteRecord delete) {
            put(delete.store(), delete.key(), KeyRecord.EMPTY);
        } else if (change instanceof Change.DropStore) {
            clear();
        }
    }

    synchronized void clear() {
        entries.clear();
        bytes = 0;
    }

    private static int sizeOf(Key key, KeyRecord record) {
        int size = key.bytes().size() + sizeOf(record.current());
        for (KeyRecord.Pending pending : record.pending()) {
            size += sizeOf(pending.version());
        }
        return size;
    }

    private static int sizeOf(Version version) {
        int size = VERSION_BYTES;
        if (version.info() != null) {
            for (Map.Entry<String, String> header : version.info().headers().entrySet()) {
                size += HEADER_BYTES
                        + header.getKey().length()
                        + header.getValue().length();
            }
        }
        return size;
    }
}
