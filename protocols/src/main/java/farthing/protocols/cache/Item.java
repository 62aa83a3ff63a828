package farthing.protocols.cache;

import farthing.protocols.data.Bytes;
import farthing.protocols.register.Version;

/**
 * A cached object.
 *
 * @param lifeMillis how much longer it may be served
 * @param spills whether it goes to object storage when it is evicted
 */
public record Item(Version version, Bytes value, long lifeMillis, boolean spills) {
    public static final long FOREVER = Long.MAX_VALUE;
    public static final int MAX_BYTES = 8 << 20;

    /** So that tiny objects, which take far more memory than their size, are not free. */
    public static final int MIN_CHARGE_BYTES = 64;

    public static long chargeFor(long size) {
        return Math.max(MIN_CHARGE_BYTES, size);
    }

    /** When a life that has this long left ends, on the clock of {@code now}; {@link #FOREVER} if it never does. */
    public static long endOf(long lifeMillis, long now) {
        return lifeMillis == FOREVER ? FOREVER : now + lifeMillis;
    }

    public long charge() {
        return chargeFor(value.size());
    }

    public Item livingFor(long millis) {
        return new Item(version, value, millis, spills);
    }
}
