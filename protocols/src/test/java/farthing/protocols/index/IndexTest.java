package farthing.protocols.index;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexTest {
    @ParameterizedTest
    @CsvSource({"BTREE, 16", "HASH, 2", "HASH, 300", "BLOOM, 16"})
    void itBehavesAsASortedMap(Index.Kind kind, int bucketSize) {
        SplittableRandom random = new SplittableRandom(1);
        Index<Integer> index = Index.of(kind, bucketSize);
        NavigableMap<CacheKey, Integer> model = new TreeMap<>();
        for (int step = 0; step < 60_000; step++) {
            CacheKey key = keyOf(random.nextInt(6_000));
            boolean growing = step / 15_000 % 2 == 0;
            if (random.nextInt(10) < (growing ? 8 : 1)) {
                index.put(key, step);
                model.put(key, step);
            } else {
                index.remove(key);
                model.remove(key);
            }
            CacheKey asked = keyOf(random.nextInt(6_000));
            assertThat(index.get(asked)).isEqualTo(model.get(asked));
            assertThat(index.size()).isEqualTo(model.size());
            if (step % 500 == 0) {
                HashRange range = step % 5_000 == 0
                        ? HashRange.ALL
                        : new HashRange(Math.min(key.hash(), asked.hash()), Math.max(key.hash(), asked.hash()));
                List<CacheKey> expected = model.keySet().stream()
                        .filter(each -> range.contains(each.hash()))
                        .toList();
                assertThat(index.keysIn(range)).isEqualTo(expected);
                if (step % 3_500 == 0) {
                    expected.forEach(index::remove);
                    expected.forEach(model::remove);
                }
            }
        }
    }

    /** Some share their hashes, more of them than a small bucket holds. */
    private static CacheKey keyOf(int number) {
        Key key = Key.of("key" + number);
        return number < 40 ? new CacheKey(number % 2 == 0 ? 0 : Long.MAX_VALUE, 1, key) : CacheKey.of(1, key);
    }
}
