package farthing.persistence.objects;

import farthing.persistence.objects.Database.Column;
import farthing.protocols.data.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.PerfContext;
import org.rocksdb.PerfLevel;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * Notes, for some reads, how many tables RocksDB looked into, which tells the one that had the key. Its own counters
 * sample one read in 1,024, and also count the tables whose filters turned the key away.
 */
final class ReadSampler {
    private static final int SAMPLES_PER_SECOND = 500;
    private static final int MAX_WAITING = 4_096;

    /**
     * One read that stands for several.
     *
     * @param version of the column's set of tables
     * @param probes zero if the key was still in memory
     */
    record Sample(Column column, long version, Bytes key, long probes, int weight) {}

    private final BlockingQueue<Sample> samples = new ArrayBlockingQueue<>(MAX_WAITING);
    private volatile int oneIn = 1;

    static long versionOf(RocksDB rocks, ColumnFamilyHandle handle) throws RocksDBException {
        return rocks.getLongProperty(handle, "rocksdb.current-super-version-number");
    }

    byte @Nullable [] get(RocksDB rocks, Column column, ColumnFamilyHandle handle, byte[] key) throws RocksDBException {
        int weight = oneIn;
        if (ThreadLocalRandom.current().nextInt(weight) > 0) {
            return rocks.get(handle, key);
        }
        long version = versionOf(rocks, handle);
        rocks.setPerfLevel(PerfLevel.ENABLE_COUNT);
        try (PerfContext counts = rocks.getPerfContext()) {
            counts.reset();
            byte[] value = rocks.get(handle, key);
            if (value != null) {
                samples.offer(new Sample(
                        column,
                        version,
                        Bytes.wrap(key),
                        counts.getBloomSstHitCount() + counts.getBloomSstMissCount(),
                        weight));
            }
            return value;
        } finally {
            rocks.setPerfLevel(PerfLevel.DISABLE);
        }
    }

    /** Those of the last seconds, by which it sets its rate. */
    List<Sample> take(double seconds) {
        List<Sample> taken = new ArrayList<>();
        samples.drainTo(taken);
        double reads = taken.stream().mapToLong(Sample::weight).sum();
        oneIn = (int) Math.max(1, Math.min(1_000, reads / Math.max(0.1, seconds) / SAMPLES_PER_SECOND));
        return taken;
    }
}
