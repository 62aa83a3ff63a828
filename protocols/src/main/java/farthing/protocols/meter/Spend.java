package farthing.protocols.meter;

/** Bytes sent to other sites, and what they cost at the prices of the time. */
public record Spend(long bytes, double usd) {
    public static final Spend NONE = new Spend(0, 0);

    public Spend plus(Spend other) {
        return new Spend(bytes + other.bytes, usd + other.usd);
    }
}
