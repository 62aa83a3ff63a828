package farthing.protocols.tiers;

/** A table's reads and the time in which they came, both fading at one rate, so that a young table's count in full. */
public record Heat(double reads, double seconds) {
    public static final Heat NONE = new Heat(0, 0);

    public double readsPerSecond() {
        return seconds == 0 ? 0 : reads / seconds;
    }

    /** Reads a second for each byte. */
    public double temperature(Table table) {
        return readsPerSecond() / Math.max(1, table.bytes());
    }
}
