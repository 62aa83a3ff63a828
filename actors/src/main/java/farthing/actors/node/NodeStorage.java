package farthing.actors.node;

import static java.util.Objects.requireNonNull;

import farthing.actors.api.StorageService;
import farthing.actors.runtime.ClusterState;
import farthing.persistence.objects.TieredDisk;
import farthing.protocols.tiers.StorageReport;
import farthing.protocols.tiers.TierSettings;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;

/** Reads and sets the tiers on the disk's threads. */
final class NodeStorage implements StorageService {
    private final ClusterState state;
    private final TieredDisk disk;
    private final Executor diskThreads;

    NodeStorage(ClusterState state, TieredDisk disk, Executor diskThreads) {
        this.state = state;
        this.disk = disk;
        this.diskThreads = diskThreads;
    }

    @Override
    public CompletionStage<StorageReport> report() {
        return CompletableFuture.supplyAsync(this::priced, diskThreads);
    }

    @Override
    public CompletionStage<StorageReport> configure(UnaryOperator<TierSettings> change) {
        return CompletableFuture.supplyAsync(() -> apply(change), diskThreads);
    }

    private synchronized StorageReport apply(UnaryOperator<TierSettings> change) {
        StorageReport before = priced();
        TierSettings next = change.apply(before.settings());
        Double target = next.targetUsdPerGbMonth();
        if (target != null && !target.equals(before.settings().targetUsdPerGbMonth())) {
            requireNonNull(before.prices()).requireReachable(target);
        }
        disk.configure(next);
        return priced();
    }

    private StorageReport priced() {
        return disk.report()
                .pricedAt(requireNonNull(state.catalog())
                        .topology()
                        .site(state.self().site())
                        .storageUsdPerGbMonth());
    }
}
