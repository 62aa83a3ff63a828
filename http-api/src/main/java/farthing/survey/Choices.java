package farthing.survey;

import farthing.tables.DecimalMark;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a user settled what one table leaves open.
 *
 * @param siteColumns origin and destination, or one column for a site a row; empty to go by the headings
 * @param where the text that a row must have, by column
 * @param usdPerCurrency exchange rates by currency code
 */
public record Choices(
        List<String> siteColumns,
        @Nullable String valueColumn,
        Map<String, String> where,
        @Nullable Repeats repeats,
        @Nullable DecimalMark decimalMark,
        @Nullable String unit,
        Map<String, Double> usdPerCurrency) {

    /** Which value stands for a pair that is listed several times. */
    public enum Repeats {
        MIN,
        MEAN,
        MAX;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
