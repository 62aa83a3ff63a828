package farthing.protocols.tiers;

import org.jspecify.annotations.Nullable;

/**
 * What a node's operator asks of its tiers.
 *
 * @param targetUsdPerGbMonth null keeps everything on the fast tier
 * @param resistance how much hotter a slow table must be than a fast one to take its place
 * @param halfLifeSeconds after which a read counts half
 */
public record TierSettings(
        @Nullable Double targetUsdPerGbMonth, double resistance, long halfLifeSeconds, long migrationBytesPerSecond) {
    public static final TierSettings DEFAULT = new TierSettings(null, 0.25, 300, 50_000_000);
}
