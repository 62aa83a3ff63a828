package farthing.protocols.tiers;

import farthing.protocols.data.Bytes;
import java.util.Collection;

/**
 * One immutable file of sorted keys.
 *
 * @param level 0 for a flush, whose keys may overlap its neighbours'; otherwise up to {@link #LAST_LEVEL}
 */
public record Table(String column, String name, int level, long bytes, Bytes first, Bytes last, boolean slow) {
    public static final int LAST_LEVEL = 6;

    public static long bytesOf(Collection<Table> tables) {
        return tables.stream().mapToLong(Table::bytes).sum();
    }

    boolean overlaps(Bytes from, Bytes to) {
        return first.compareTo(to) <= 0 && from.compareTo(last) <= 0;
    }

    /** The organizer looks every table up many times for each rewrite, and hashing the keys would be most of that. */
    @Override
    public int hashCode() {
        return name.hashCode();
    }
}
