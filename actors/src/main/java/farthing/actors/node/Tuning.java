package farthing.actors.node;

import farthing.actors.provision.LaunchCommands;
import farthing.protocols.proxy.ProxyLimits;
import farthing.protocols.replica.UpkeepTimes;
import farthing.protocols.upload.UploadTimes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a node that have sound defaults.
 *
 * @param lostAfter how long a node may be silent before its groups and its vote are rebuilt elsewhere
 * @param lease how long the uploads and downloads of a silent node are waited for
 * @param lastingRoundTrip how long a round trip must differ from the topology's before plans use it
 * @param moveBytesPerSecond what the moves run from this node may copy
 * @param diskReserveBytes free space below which new values are refused
 * @param storageMemoryBytes sizes RocksDB's write buffers and caches
 * @param cacheNodes null if this node cannot launch any
 */
public record Tuning(
        Duration lostAfter,
        UpkeepTimes upkeep,
        Duration lease,
        Duration lastingRoundTrip,
        long moveBytesPerSecond,
        long diskReserveBytes,
        long storageMemoryBytes,
        @Nullable LaunchCommands cacheNodes) {
    public static final Tuning DEFAULT = new Tuning(
            Duration.ofMinutes(10),
            new UpkeepTimes(Duration.ofSeconds(5), Duration.ofHours(1), Duration.ofDays(1)),
            Duration.ofMinutes(1),
            Duration.ofMinutes(5),
            50_000_000,
            256 << 20,
            256 << 20,
            null);

    private static final Duration DEADLINE = Duration.ofSeconds(8);
    private static final int MAX_OPERATIONS = 8_192;
    private static final long MAX_WRITE_BYTES = 128 << 20;
    private static final int SWEEP_PAGE_KEYS = 512;

    /** These settings for one of several nodes that share a process, and so its memory. */
    public Tuning sharedBy(int nodes) {
        return new Tuning(
                lostAfter,
                upkeep,
                lease,
                lastingRoundTrip,
                moveBytesPerSecond,
                diskReserveBytes,
                Math.max(16 << 20, storageMemoryBytes / nodes),
                cacheNodes);
    }

    ProxyLimits proxyLimits() {
        return new ProxyLimits(DEADLINE, MAX_OPERATIONS, MAX_WRITE_BYTES, SWEEP_PAGE_KEYS, moveBytesPerSecond);
    }

    UploadTimes uploadTimes() {
        return new UploadTimes(lease, upkeep.grace(), upkeep.scrubInterval());
    }
}
