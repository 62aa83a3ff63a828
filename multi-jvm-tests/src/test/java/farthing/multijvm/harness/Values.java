package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Values that follow from their names, so that any reader can tell whether one is whole. */
public final class Values {
    private static final int SAMPLE_BYTES = 16;

    private Values() {}

    /** Incompressible bytes. */
    public static byte[] of(String name, int length) {
        byte[] value = new byte[length];
        new SplittableRandom(name.hashCode()).nextBytes(value);
        return value;
    }

    /** Puts the keys "item-0" and onwards, and returns them with their values. */
    public static Map<String, byte[]> fill(Client client, String bucket, int count, int length) {
        Map<String, byte[]> values = new TreeMap<>();
        IntStream.range(0, count)
                .mapToObj(index -> "item-" + index)
                .forEach(key -> values.put(key, of(bucket + key, length)));
        Concurrently.forEach(
                values.keySet(), key -> client.put(bucket, key, values.get(key)).expect(200));
        return values;
    }

    public static void assertHolds(Client client, String bucket, Map<String, byte[]> values) {
        values.forEach((key, value) -> assertThat(
                        Arrays.mismatch(client.get(bucket, key).expect(200).body(), value))
                .as("the first wrong byte of %s/%s at %s", bucket, key, client)
                .isEqualTo(-1));
    }

    /** How many of the values are in a folder's files. Either end of one counts, since a log may break it anywhere. */
    public static long countOnDisk(Path folder, Map<String, byte[]> values) {
        List<String> files = Disk.files(folder).stream().map(Disk::bytesAsText).toList();
        return values.values().stream()
                .filter(value -> IntStream.of(0, value.length - SAMPLE_BYTES)
                        .mapToObj(start -> new String(value, start, SAMPLE_BYTES, ISO_8859_1))
                        .anyMatch(sample -> files.stream().anyMatch(file -> file.contains(sample))))
                .count();
    }
}
