package farthing.persistence.tiers;

import java.nio.file.Path;

/** A disk as the operator names it: a folder, and its price for a GB-month. */
public record Tier(Path folder, double usdPerGbMonth) {}
