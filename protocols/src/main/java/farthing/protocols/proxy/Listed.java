package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.ObjectInfo;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a bucket's keys, in order.
 *
 * @param objects may be few or none even though more follow, since tombstones take up room in replicas' pages
 * @param resumeAfter where to go on, or null at the end
 */
public record Listed(
        NavigableMap<Key, ObjectInfo> objects, @Nullable Key resumeAfter) {}
