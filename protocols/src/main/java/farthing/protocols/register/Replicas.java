package farthing.protocols.register;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntConsumer;

/** A set of a placement's replicas, by index. Counting with it counts each node once, however often it replies. */
public record Replicas(long bits) {
    public static final Replicas NONE = new Replicas(0);
    public static final Replicas EVERY = new Replicas(-1);

    public static Replicas firstOf(int size) {
        return size == Long.SIZE ? EVERY : new Replicas((1L << size) - 1);
    }

    public static Replicas of(Collection<Integer> indexes) {
        long bits = 0;
        for (int index : indexes) {
            bits |= 1L << index;
        }
        return new Replicas(bits);
    }

    public boolean contains(int index) {
        return (bits >>> index & 1) != 0;
    }

    public Replicas with(int index) {
        return new Replicas(bits | 1L << index);
    }

    public Replicas union(Replicas other) {
        return new Replicas(bits | other.bits);
    }

    public Replicas intersection(Replicas other) {
        return new Replicas(bits & other.bits);
    }

    public Replicas minus(Replicas other) {
        return new Replicas(bits & ~other.bits);
    }

    public int count() {
        return Long.bitCount(bits);
    }

    public boolean isEmpty() {
        return bits == 0;
    }

    public void forEach(IntConsumer action) {
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            action.accept(Long.numberOfTrailingZeros(rest));
        }
    }

    public List<Integer> toList() {
        List<Integer> indexes = new ArrayList<>();
        forEach(indexes::add);
        return indexes;
    }

    /** As many as asked for, or all, with the lowest indexes. */
    public Replicas lowest(int count) {
        return of(toList().subList(0, Math.min(count, count())));
    }

    @Override
    public String toString() {
        return bits == -1 ? "every" : BitSet.valueOf(new long[] {bits}).toString();
    }
}
