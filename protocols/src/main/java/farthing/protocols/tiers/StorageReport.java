package farthing.protocols.tiers;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a node's storage stands.
 *
 * @param prices null if the node was given no tier, so that the topology's price counts
 * @param tiers the fast one first
 * @param migratedBytes since the node started, as are all counts
 * @param tables empty on one tier
 */
public record StorageReport(
        @Nullable Prices prices,
        TierSettings settings,
        List<Tier> tiers,
        long migratedBytes,
        long mergedBytes,
        List<Row> tables) {
    /** A tier's folder, all bytes of its files, and the values read from it. */
    public record Tier(String path, long bytes, long freeBytes, long reads) {}

    /** A table, with the values and records read from it. */
    public record Row(Table table, double temperature, long reads) {}

    public StorageReport pricedAt(double usdPerGbMonth) {
        return prices != null
                ? this
                : new StorageReport(
                        new Prices(usdPerGbMonth, usdPerGbMonth), settings, tiers, migratedBytes, mergedBytes, tables);
    }

    public @Nullable Double usdPerGbMonth() {
        return prices == null
                ? null
                : prices.of(
                        tiers.get(0).bytes(),
                        tiers.size() == 1 ? 0 : tiers.get(1).bytes());
    }
}
