package farthing.survey;

import farthing.json.TopologyJson;
import farthing.tables.Cell;
import farthing.tables.Grid;
import java.util.regex.Pattern;

/** What a table holds. */
public enum Measure {
    ROUND_TRIP(
            "round trip", "--rtt", "ms", TopologyJson.MAX_ROUND_TRIP_MS, "rtt|latenc|ping|roundtrip|delay|^ms$|millis"),
    PRICE("price", "--egress", "USD/GB", TopologyJson.MAX_USD_PER_GB, "price|cost|egress|usd|pergb");

    final String noun;
    final String unit;
    final double max;
    private final String option;
    private final Pattern heading;

    Measure(String noun, String option, String unit, double max, String heading) {
        this.noun = noun;
        this.option = option;
        this.unit = unit;
        this.max = max;
        this.heading = Pattern.compile(heading);
    }

    /** The name of one of this table's options, such as --rtt-column. */
    String option(String suffix) {
        return option + "-" + suffix;
    }

    boolean isNamedBy(Cell cell) {
        return heading.matcher(Grid.key(cell.text())).find();
    }

    Measure other() {
        return this == PRICE ? ROUND_TRIP : PRICE;
    }
}
