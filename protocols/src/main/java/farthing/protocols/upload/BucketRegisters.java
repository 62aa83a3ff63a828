package farthing.protocols.upload;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import java.util.NavigableMap;
import java.util.function.Function;

/**
 * One bucket's registers, as a node sees them. They are linearizable, but in an eventual bucket only as far as their
 * {@link farthing.protocols.view.Reach} makes them. A write that fails may still take effect, at any time.
 */
public interface BucketRegisters {
    int PAGE_KEYS = 1_000;

    Task<Found> get(Key key);

    Task<Found> head(Key key);

    Task<Version> put(Key key, ObjectInfo info, Bytes value);

    /** Writes a key that nobody has written before, which saves asking for its counter. */
    Task<Version> create(Key key, ObjectInfo info, Bytes value);

    Task<Version> delete(Key key);

    /** Shows every write that finished before it began, but is no snapshot. */
    Task<Listed> list(Key prefix, Key after, int limit);

    /** The first half of a write: a version above every finished one, which nobody has been sent yet. */
    Task<Version> reserve(Key key, ObjectInfo info, Bytes value);

    /** The second half. Any node may send a reserved version, and more than once. */
    Task<Version> send(Key key, Version version, Bytes value);

    /** At least the counter of any tombstone of the key that an earlier read did not see. */
    Task<Long> floor(Key key);

    /** The highest tag that any replica has, settled or not. It fails unless all of them answer. */
    Task<Tag> census(Key key);

    /** Gives a stretch of keys at a time to the visitor, until they end or it gives false. Tells whether they ended. */
    default Task<Boolean> scan(Key prefix, Key after, Function<NavigableMap<Key, ObjectInfo>, Task<Boolean>> visitor) {
        return then -> new Scan(this, prefix, visitor, then).goOn(after);
    }
}
