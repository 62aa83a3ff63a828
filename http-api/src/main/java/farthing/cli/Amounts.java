package farthing.cli;

import java.util.List;
import java.util.Locale;

/** Words bytes and dollars for tables. */
final class Amounts {
    private static final List<String> UNITS = List.of("B", "kB", "MB", "GB", "TB", "PB", "EB");

    private Amounts() {}

    /** In powers of 1,000, as prices are. */
    static String bytes(double bytes) {
        int unit = bytes < 1_000 ? 0 : (int) (Math.log10(bytes) / 3);
        return String.format(
                Locale.ROOT, unit == 0 ? "%.0f %s" : "%.1f %s", bytes / Math.pow(1_000, unit), UNITS.get(unit));
    }

    /** Amounts below a cent keep more digits. */
    static String usd(double usd) {
        return String.format(Locale.ROOT, usd > 0 && usd < 0.01 ? "$%.6f" : "$%,.2f", usd);
    }
}
