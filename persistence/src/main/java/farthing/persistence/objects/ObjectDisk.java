package farthing.persistence.objects;

import farthing.protocols.replica.ReplicaStorage;
import farthing.protocols.view.StoreId;
import java.util.Set;

/** A replica's storage, with the slow work that its owner runs on other threads. */
public interface ObjectDisk extends ReplicaStorage, AutoCloseable {
    /** Makes every write that has returned durable. */
    void sync();

    /** Gives the writes so far to the operating system, so that they outlive this process, though not a loss of power. */
    void handOver();

    /** The stores that lost records with a damaged table, and have to be rebuilt. */
    Set<StoreId> storesWithGaps();

    /** Whether {@link #reclaim} has anything to do. */
    boolean hasSpaceToReclaim();

    /** Gives back the space of dropped stores and, when room is short, of deleted payloads. */
    void reclaim();

    /** Whether it has failed in a way that only {@link #recover} can mend, and there is room to try. */
    boolean needsRecovery();

    /** Opens it again, as after a crash, and leaves damaged tables behind. This can take as long as copying it. */
    void recover();

    @Override
    void close();
}
