package farthing.protocols.erasure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ReedSolomonTest {
    @Property(tries = 300)
    void anyKFragmentsDecode(
            @ForAll @IntRange(min = 1, max = 64) int first,
            @ForAll @IntRange(min = 1, max = 64) int second,
            @ForAll @IntRange(max = 40_000) int size,
            @ForAll long seed) {
        ReedSolomon code = new ReedSolomon(Math.max(first, second), Math.min(first, second));
        Random random = new Random(seed);
        Bytes value = randomValue(size, random);
        List<Bytes> fragments = code.encode(value);
        List<Integer> indexes =
                new ArrayList<>(IntStream.range(0, code.n()).boxed().toList());
        Collections.shuffle(indexes, random);
        long chosen =
                indexes.stream().limit(code.k()).mapToLong(index -> 1L << index).sum();

        assertThat(code.decode(select(fragments, chosen), size)).isEqualTo(value);
        assertThat(code.decode(select(fragments, chosen | random.nextLong()), size))
                .isEqualTo(value);
    }

    @Test
    void everyLengthDecodesFromEverySubset() {
        IntStream.concat(IntStream.rangeClosed(0, 300), IntStream.rangeClosed(12_270, 12_320))
                .forEach(size -> decodeEverySubset(new ReedSolomon(5, 3), size));
    }

    @Test
    void everySmallCodeDecodesFromEverySubset() {
        for (int k = 1; k <= 11; k++) {
            decodeEverySubset(new ReedSolomon(11, k), 37);
        }
    }

    /** If this fails, fragments already on disk no longer decode. */
    @Test
    void storedFragmentsNeverChange() {
        assertThat(new ReedSolomon(7, 3).encode(Bytes.utf8("a farthing")))
                .extracting(Bytes::hex)
                .containsExactly("61206661", "72746869", "6e670000", "7d330e08", "3761b6b3", "bd1d7acb", "8d5e3be1");

        byte[] large = new byte[300_007];
        for (int position = 0; position < large.length; position++) {
            large[position] = (byte) (position * 31 + position / 251);
        }
        CRC32 checksum = new CRC32();
        for (int k : new int[] {1, 2, 3, 10, 32, 63}) {
            new ReedSolomon(64, k).encode(Bytes.wrap(large)).forEach(fragment -> checksum.update(fragment.array()));
        }
        assertThat(checksum.getValue()).isEqualTo(0x36bfefb7L);
    }

    @Test
    void fragmentsDoNotDependOnN() {
        Bytes value = randomValue(1000, new Random(1));
        assertThat(new ReedSolomon(64, 3).encode(value))
                .startsWith(new ReedSolomon(5, 3).encode(value).toArray(Bytes[]::new));
    }

    @Test
    void prefersDataFragments() {
        Map<Integer, Bytes> fragments = Map.of(0, Bytes.utf8("ab"), 1, Bytes.utf8("cd"), 2, Bytes.utf8("??"));
        assertThat(new ReedSolomon(3, 2).decode(fragments, 4).asUtf8()).isEqualTo("abcd");
    }

    @Test
    void refusesUnusableFragments() {
        ReedSolomon code = new ReedSolomon(3, 2);
        Bytes pair = Bytes.utf8("ab");
        assertRefused(() -> code.decode(Map.of(0, pair), 4), "needs 2 fragments, but got 1");
        assertRefused(() -> code.decode(Map.of(0, pair, 2, Bytes.EMPTY), 4), "fragment 2 has 0 bytes instead of 2");
        assertRefused(() -> code.decode(Map.of(0, pair, 3, pair), 4), "no fragment 3");
        assertRefused(() -> code.decode(Map.of(0, pair, 1, pair), -1), "-1 bytes");
    }

    @Test
    void refusesImpossibleCodes() {
        assertRefused(() -> new ReedSolomon(3, 0), "k is 0");
        assertRefused(() -> new ReedSolomon(3, 4), "k is 4");
        assertRefused(() -> new ReedSolomon(65, 4), "n is 65");
    }

    private static void assertRefused(ThrowingCallable call, String cause) {
        assertThatThrownBy(call).isInstanceOf(IllegalArgumentException.class).hasMessageContaining(cause);
    }

    private static void decodeEverySubset(ReedSolomon code, int size) {
        Bytes value = randomValue(size, new Random(size));
        List<Bytes> fragments = code.encode(value);
        for (long chosen = 0; chosen < 1L << code.n(); chosen++) {
            if (Long.bitCount(chosen) == code.k()) {
                assertThat(code.decode(select(fragments, chosen), size)).isEqualTo(value);
            }
        }
    }

    private static Map<Integer, Bytes> select(List<Bytes> fragments, long chosenBits) {
        Map<Integer, Bytes> selected = new HashMap<>();
        for (int index = 0; index < fragments.size(); index++) {
            if ((chosenBits & (1L << index)) != 0) {
                selected.put(index, fragments.get(index));
            }
        }
        return selected;
    }

    private static Bytes randomValue(int size, Random random) {
        byte[] value = new byte[size];
        random.nextBytes(value);
        return Bytes.wrap(value);
    }
}
