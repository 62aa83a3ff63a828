package farthing.protocols.sizing;

/** What a tenant's cache is sized by. */
public sealed interface Goal {
    /** This much at each site. */
    record Size(long bytes) implements Goal {}

    /** For all sites together. */
    record Budget(double usdPerMonth) implements Goal {}

    /** At each site. */
    record HitRate(double target) implements Goal {}
}
