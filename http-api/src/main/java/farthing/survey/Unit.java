package farthing.survey;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What some text says of a unit. A part that it leaves out is null, so that a cell's "$" can join a heading's "per TB".
 *
 * @param scale milliseconds, or whole coins, in one unit
 * @param gigabytes the amount that a price buys
 * @param understood whether every word belongs to a unit
 */
record Unit(
        @Nullable BigDecimal scale,
        @Nullable BigDecimal gigabytes,
        @Nullable String currency,
        boolean understood) {
    static final Unit UNSTATED = new Unit(null, null, null, true);
    static final String DOLLARS = "USD";

    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{Sc}]+");
    /** Parts headings such as "rttUs" and "USDPERTB", in any letter case, but leaves plurals whole. */
    private static final Pattern JOINED_WORD =
            Pattern.compile("(rtt|latency|trip|delay|ping|time|usd|per|price|cost|egress|[a-z]{0,2}\\p{Sc})(?!s\\b)");

    static Unit in(String text, Measure measure) {
        String spaced = SEPARATORS.matcher(text.toLowerCase(Locale.ROOT)).replaceAll(" ");
        Unit unit = UNSTATED;
        for (String word : SEPARATORS
                .splitAsStream(JOINED_WORD.matcher(spaced).replaceAll(" $1 "))
                .toList()) {
            if (!word.isEmpty()) {
                Unit part = measure == Measure.PRICE ? ofPrice(word) : ofTime(word);
                // "CAD $" names one currency, and it is not the US dollar.
                unit = DOLLARS.equals(unit.currency()) ? part.or(unit) : unit.or(part);
            }
        }
        return unit;
    }

    /** This unit, with its gaps filled from the other. */
    Unit or(Unit other) {
        return new Unit(
                scale != null ? scale : other.scale,
                gigabytes != null ? gigabytes : other.gigabytes,
                currency != null ? currency : other.currency,
                understood && other.understood);
    }

    /** This unit over a broader statement. A cell in "$" is in whole dollars, even in a column of cents. */
    Unit within(Unit broader) {
        return (currency != null && scale == null ? new Unit(BigDecimal.ONE, gigabytes, currency, understood) : this)
                .or(broader);
    }

    /** Whether both are the same once their gaps are read as milliseconds, or US dollars a gigabyte. */
    boolean means(Unit other) {
        return same(scale, other.scale)
                && same(gigabytes, other.gigabytes)
                && Objects.requireNonNullElse(currency, DOLLARS)
                        .equals(Objects.requireNonNullElse(other.currency, DOLLARS));
    }

    private static boolean same(@Nullable BigDecimal first, @Nullable BigDecimal second) {
        return Objects.requireNonNullElse(first, BigDecimal.ONE)
                        .compareTo(Objects.requireNonNullElse(second, BigDecimal.ONE))
                == 0;
    }

    private static Unit ofTime(String word) {
        return switch (word) {
            case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds" -> scaled("1");
            case "s", "sec", "secs", "second", "seconds" -> scaled("1000");
            case "us", "µs", "μs", "usec", "usecs", "µsec", "micros", "microsecond", "microseconds" -> scaled("0.001");
            case "ns", "nsec", "nanos", "nanosecond", "nanoseconds" -> scaled("0.000001");
            default -> new Unit(null, null, null, false);
        };
    }

    private static Unit ofPrice(String word) {
        return switch (word) {
            case "per", "a", "us" -> UNSTATED;
            case "¢", "ct", "cent", "cents" -> scaled("0.01");
            case "mb", "megabyte" -> per("0.001");
            case "mib" -> per("0.001048576");
            case "gb", "gigabyte" -> per("1");
            case "gib", "gibibyte" -> per("1.073741824");
            case "tb", "terabyte" -> per("1000");
            case "tib" -> per("1099.511627776");
            case "$", "us$", "usd", "dollar", "dollars" -> paidIn(DOLLARS);
            case "€", "euro", "euros" -> paidIn("EUR");
            case "£" -> paidIn("GBP");
            case "₹" -> paidIn("INR");
            case "eur",
                    "gbp",
                    "chf",
                    "jpy",
                    "cny",
                    "inr",
                    "cad",
                    "aud",
                    "brl",
                    "krw",
                    "sek",
                    "nok",
                    "dkk",
                    "pln",
                    "sgd" -> paidIn(word);
            default ->
                Character.getType(word.charAt(word.length() - 1)) == Character.CURRENCY_SYMBOL
                        ? paidIn(word)
                        : new Unit(null, null, null, false);
        };
    }

    private static Unit scaled(String scale) {
        return new Unit(new BigDecimal(scale), null, null, true);
    }

    private static Unit per(String gigabytes) {
        return new Unit(null, new BigDecimal(gigabytes), null, true);
    }

    private static Unit paidIn(String currency) {
        return new Unit(null, null, currency.toUpperCase(Locale.ROOT), true);
    }
}
