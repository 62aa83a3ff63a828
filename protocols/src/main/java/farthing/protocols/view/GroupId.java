package farthing.protocols.view;

import farthing.protocols.data.Key;
import java.util.Comparator;

/** One hash partition of a bucket's keys. */
public record GroupId(long bucket, int index) implements Comparable<GroupId> {
    private static final Comparator<GroupId> ORDER =
            Comparator.comparingLong(GroupId::bucket).thenComparingInt(GroupId::index);

    /** The group of a key. Stored data depends on this function, so it can never change. */
    public static GroupId of(long bucket, int groups, Key key) {
        return new GroupId(bucket, Integer.remainderUnsigned(key.bytes().crc32c(), groups));
    }

    @Override
    public int compareTo(GroupId other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return bucket + "-" + index;
    }
}
