package farthing.protocols.popularity;

import farthing.protocols.data.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable sorted set in two arrays, since every node holds one for each site. */
public final class LabelSet {
    public static final LabelSet EMPTY = new LabelSet(new byte[0], new int[] {0});

    private final byte[] packed;
    private final int[] starts;

    private LabelSet(byte[] packed, int[] starts) {
        this.packed = packed;
        this.starts = starts;
    }

    public int size() {
        return starts.length - 1;
    }

    public boolean contains(Label label) {
        return indexOf(label) >= 0;
    }

    /** In order. */
    public List<Label> toList() {
        return IntStream.range(0, size())
                .mapToObj(index -> new Label(Bytes.wrap(Arrays.copyOfRange(packed, starts[index], starts[index + 1]))))
                .toList();
    }

    public LabelSet with(Turnover turnover) {
        BitSet gone = new BitSet();
        turnover.removed().stream()
                .mapToInt(this::indexOf)
                .filter(index -> index >= 0)
                .forEach(gone::set);
        List<Label> added =
                turnover.added().stream().filter(label -> !contains(label)).toList();
        ByteBuffer bytes = ByteBuffer.allocate(packed.length
                + added.stream().mapToInt(label -> label.bytes().size()).sum());
        int[] newStarts = new int[starts.length - gone.cardinality() + added.size()];
        int count = 0;
        int old = 0;
        for (int next = 0; next <= added.size(); next++) {
            for (int end = next < added.size() ? ~indexOf(added.get(next)) : size(); old < end; old++) {
                if (!gone.get(old)) {
                    newStarts[++count] = bytes.put(packed, starts[old], starts[old + 1] - starts[old])
                            .position();
                }
            }
            if (next < added.size()) {
                newStarts[++count] = bytes.put(added.get(next).bytes().array()).position();
            }
        }
        return new LabelSet(Arrays.copyOf(bytes.array(), bytes.position()), newStarts);
    }

    long footprint() {
        return packed.length + (long) size() * Integer.BYTES;
    }

    /** The complement of its place, if it is absent. */
    private int indexOf(Label label) {
        byte[] wanted = label.bytes().array();
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            int order = Arrays.compareUnsigned(packed, starts[middle], starts[middle + 1], wanted, 0, wanted.length);
            if (order == 0) {
                return middle;
            }
            low = order < 0 ? middle + 1 : low;
            high = order < 0 ? high : middle;
        }
        return ~low;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LabelSet set && Arrays.equals(packed, set.packed) && Arrays.equals(starts, set.starts);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(packed);
    }
}
