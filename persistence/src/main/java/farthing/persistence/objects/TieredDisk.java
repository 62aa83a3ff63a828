package farthing.persistence.objects;

import farthing.protocols.tiers.StorageReport;
import farthing.protocols.tiers.TierSettings;

/** The upkeep of a replica's disks. Every method may block. */
public interface TieredDisk {
    boolean hasTwoTiers();

    /** Brings the temperatures up to date. For several times a second, also while {@link #organize} runs. */
    void observe();

    /** Does one merge or migration, and returns whether there was one to do. One thread calls it at a time. */
    boolean organize();

    StorageReport report();

    /** They are on disk when it returns. */
    void configure(TierSettings settings);
}
