package farthing.actors.api;

import farthing.protocols.tiers.StorageReport;
import farthing.protocols.tiers.TierSettings;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;

/** This node's own disks. */
public interface StorageService {
    /** It always has prices: without tiers, the topology's. */
    CompletionStage<StorageReport> report();

    /** Changes the settings, and gives the report afterwards. A target that cannot be met is an {@link InvalidInputException}. */
    CompletionStage<StorageReport> configure(UnaryOperator<TierSettings> change);
}
