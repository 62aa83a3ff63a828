package farthing.persistence.objects;

import farthing.protocols.replica.ReplicaStorage;
import java.io.File;
import java.nio.file.Path;

/** Says how much room a disk has, asking the file system only now and then. */
final class DiskSpace {
    private static final long RECHECK_NANOS = 100_000_000;
    private static final long RECHECK_BYTES = 2 << 20;

    private final File folder;
    private final long reserveBytes;
    private long freeBytes;
    private long checkedAt;
    private long writtenSince = RECHECK_BYTES;

    DiskSpace(Path folder, long reserveBytes) {
        this.folder = folder.toFile();
        this.reserveBytes = reserveBytes;
    }

    synchronized void wrote(long bytes) {
        writtenSince += bytes;
    }

    synchronized long freeBytes() {
        long now = System.nanoTime();
        if (writtenSince >= RECHECK_BYTES || now - checkedAt >= RECHECK_NANOS) {
            freeBytes = folder.getUsableSpace();
            checkedAt = now;
            writtenSince = 0;
        }
        return freeBytes;
    }

    /** The last part of the reserve is left to flushes, tombstones and the journal. */
    ReplicaStorage.Room room() {
        long free = freeBytes();
        if (free >= reserveBytes) {
            return ReplicaStorage.Room.PLENTY;
        }
        return free >= reserveBytes / 4 * 3 ? ReplicaStorage.Room.LOW : ReplicaStorage.Room.NONE;
    }
}
