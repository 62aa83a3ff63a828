package farthing.cli;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** Words bytes, dollars and other numbers for reports. */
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
        return usd > 0 && usd < 0.01 ? String.format(Locale.ROOT, "$%.6f", usd) : toTheCent(usd);
    }

    static String toTheCent(double usd) {
        return String.format(Locale.ROOT, "$%,.2f", usd);
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, "%,.1f%%", 100 * share);
    }

    /** With all its digits, and no exponent. */
    static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
