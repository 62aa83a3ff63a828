package farthing.protocols.erasure;

import farthing.protocols.data.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A systematic Reed-Solomon code over GF(256): any k of a value's n fragments give it back.
 *
 * <p>Fragments 0 to k - 1 are the value cut into equal parts and padded with zeros; the others are parity. Fragment i
 * depends only on the value, k and i, and not on n. The code cannot tell a damaged fragment from a sound one, so
 * callers verify a checksum of what it decodes.
 */
public record ReedSolomon(int n, int k) {
    public static final int MAX_FRAGMENTS = 64;

    public ReedSolomon {
        if (k < 1 || k > n || n > MAX_FRAGMENTS) {
            throw new IllegalArgumentException(
                    "a code needs 1 <= k <= n <= " + MAX_FRAGMENTS + ", but n is " + n + " and k is " + k);
        }
    }

    /** The length of each fragment of a value of {@code size} bytes. */
    public int fragmentSize(int size) {
        if (size < 0) {
            throw new IllegalArgumentException("a value cannot have " + size + " bytes");
        }
        return size == 0 ? 0 : (size - 1) / k + 1;
    }

    /** All n fragments, in the order of their indexes. */
    public List<Bytes> encode(Bytes value) {
        int length = fragmentSize(value.size());
        byte[][] data = new byte[k][];
        Bytes[] fragments = new Bytes[n];
        for (int index = 0; index < k; index++) {
            int from = Math.min(index * length, value.size());
            data[index] = Arrays.copyOfRange(value.array(), from, from + length);
            fragments[index] = Bytes.wrap(data[index]);
        }
        byte[][] parity = LinearCombinations.of(ParityMatrix.firstRows(n - k), data);
        for (int index = k; index < n; index++) {
            fragments[index] = Bytes.wrap(parity[index - k]);
        }
        return List.of(fragments);
    }

    /**
     * The value of {@code size} bytes, from k or more of its fragments by index. Parity is read only in place of
     * missing data fragments.
     *
     * @throws IllegalArgumentException if there are fewer than k, or one has a wrong index or length
     */
    public Bytes decode(Map<Integer, Bytes> fragments, int size) {
        int length = fragmentSize(size);
        byte[][] byIndex = validated(fragments, length);
        int[] sources = new int[k];
        byte[][] inputs = new byte[k][];
        int nextParity = k;
        for (int index = 0; index < k; index++) {
            int source = index;
            while (byIndex[source] == null) {
                source = nextParity++;
            }
            sources[index] = source;
            inputs[index] = byIndex[source];
        }
        byte[][] recovered = LinearCombinations.of(ParityMatrix.recoveryRows(sources), inputs);
        byte[] value = new byte[size];
        int nextRecovered = 0;
        for (int index = 0; index < k; index++) {
            byte[] data = sources[index] == index ? inputs[index] : recovered[nextRecovered++];
            int from = Math.min(index * length, size);
            System.arraycopy(data, 0, value, from, Math.min(length, size - from));
        }
        return Bytes.wrap(value);
    }

    private byte[][] validated(Map<Integer, Bytes> fragments, int length) {
        if (fragments.size() < k) {
            throw new IllegalArgumentException("decoding needs " + k + " fragments, but got " + fragments.size());
        }
        byte[][] byIndex = new byte[n][];
        fragments.forEach((index, fragment) -> {
            if (index < 0 || index >= n) {
                throw new IllegalArgumentException("a code of " + n + " fragments has no fragment " + index);
            }
            if (fragment.size() != length) {
                throw new IllegalArgumentException(
                        "fragment " + index + " has " + fragment.size() + " bytes instead of " + length);
            }
            byIndex[index] = fragment.array();
        });
        return byIndex;
    }
}
