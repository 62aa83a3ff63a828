package farthing.persistence.votes;

import farthing.protocols.data.StorageException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Counts the finished writes in a file beside LevelDB's. Damage near the end of a log looks like a torn tail, but a
 * torn write never finished, so it was never counted. The count is not synced: after a power cut it may be too low,
 * which weakens the check and refuses nothing. The file also carries the lock on the folder.
 */
final class WriteWitness implements AutoCloseable {
    static final String FILE_NAME = "finished-writes";

    /** Closing any channel to a file drops the process's lock on it, so a second one must never be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final RandomAccessFile access;

    private WriteWitness(Path file, RandomAccessFile access) {
        this.file = file;
        this.access = access;
    }

    static WriteWitness open(Path folder) throws IOException {
        Path file = folder.toRealPath().resolve(FILE_NAME);
        if (!HELD.add(file)) {
            throw StorageException.failed("it is open already");
        }
        RandomAccessFile access = null;
        try {
            access = new RandomAccessFile(file.toFile(), "rw");
            if (access.getChannel().tryLock() == null) {
                throw StorageException.failed("another process is using it");
            }
            WriteWitness witness = new WriteWitness(file, access);
            if (access.length() == 0) {
                witness.record(0);
                access.getFD().sync();
            }
            return witness;
        } catch (IOException | RuntimeException failure) {
            release(file, access);
            throw failure;
        }
    }

    long finishedWrites() throws IOException {
        byte[] record = new byte[encode(0).length];
        access.seek(0);
        if (access.read(record) < record.length) {
            throw StorageException.corrupt("the file " + FILE_NAME + " is cut short");
        }
        return VoteFormats.reader(record).fixed64();
    }

    void record(long finishedWrites) throws IOException {
        access.seek(0);
        access.write(encode(finishedWrites));
    }

    @Override
    public void close() throws IOException {
        release(file, access);
    }

    private static byte[] encode(long finishedWrites) {
        return VoteFormats.writer().fixed64(finishedWrites).finish();
    }

    private static void release(Path file, @Nullable RandomAccessFile access) throws IOException {
        try {
            if (access != null) {
                access.close();
            }
        } finally {
            HELD.remove(file);
        }
    }
}
