package farthing.cli;

import farthing.survey.Choices;
import farthing.tables.DecimalMark;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a table of round trips or of prices leaves open. */
final class TableOptions {
    private static final String COLUMN = "The column with the values, by heading or number.";
    private static final String WHERE = "Read only the rows with this text. May be repeated.";
    private static final String REPEATS = "Combine the values of a repeated pair: min, mean or max.";
    private static final String DECIMAL = "The decimal mark: point or comma.";

    @Option(names = "--rtt-column", paramLabel = "NAME", description = COLUMN)
    private @Nullable String roundTripColumn;

    @Option(
            names = "--rtt-sites",
            split = ",",
            paramLabel = "HEADING",
            description = "The columns of origin and destination.")
    private List<String> roundTripSites = new ArrayList<>();

    @Option(names = "--rtt-where", paramLabel = "COLUMN=TEXT", description = WHERE)
    private Map<String, String> roundTripWhere = new LinkedHashMap<>();

    @Option(names = "--rtt-repeats", paramLabel = "HOW", description = REPEATS)
    private Choices.@Nullable Repeats roundTripRepeats;

    @Option(names = "--rtt-decimal", paramLabel = "MARK", description = DECIMAL)
    private @Nullable DecimalMark roundTripMark;

    @Option(
            names = "--rtt-unit",
            paramLabel = "UNIT",
            description = "The unit of bare numbers: s, ms, us or ns. Default: the heading's, or ms.")
    private @Nullable String roundTripUnit;

    @Option(names = "--egress-column", paramLabel = "NAME", description = COLUMN)
    private @Nullable String priceColumn;

    @Option(
            names = "--egress-sites",
            split = ",",
            paramLabel = "HEADING",
            description = "The columns of origin and destination, or the one of the site.")
    private List<String> priceSites = new ArrayList<>();

    @Option(names = "--egress-where", paramLabel = "COLUMN=TEXT", description = WHERE)
    private Map<String, String> priceWhere = new LinkedHashMap<>();

    @Option(names = "--egress-repeats", paramLabel = "HOW", description = REPEATS)
    private Choices.@Nullable Repeats priceRepeats;

    @Option(names = "--egress-decimal", paramLabel = "MARK", description = DECIMAL)
    private @Nullable DecimalMark priceMark;

    @Option(
            names = "--egress-unit",
            paramLabel = "UNIT",
            description = "The unit of bare numbers, such as cents/GB or EUR/TB. Default: the heading's, or USD/GB.")
    private @Nullable String priceUnit;

    @Option(
            names = "--exchange-rate",
            paramLabel = "CURRENCY=USD",
            description = "What another currency is worth, such as EUR=1.1.")
    private Map<String, Double> exchangeRates = new LinkedHashMap<>();

    Choices roundTrips() {
        if (!roundTripSites.isEmpty() && roundTripSites.size() != 2) {
            throw new CommandException("--rtt-sites takes two headings: FROM,TO");
        }
        return new Choices(
                roundTripSites,
                roundTripColumn,
                roundTripWhere,
                roundTripRepeats,
                roundTripMark,
                roundTripUnit,
                Map.of());
    }

    Choices prices() {
        if (priceSites.size() > 2) {
            throw new CommandException("--egress-sites takes one heading, or two: FROM,TO");
        }
        if (!exchangeRates.values().stream().allMatch(rate -> rate > 0 && Double.isFinite(rate))) {
            throw new CommandException("--exchange-rate must be a number above 0");
        }
        return new Choices(priceSites, priceColumn, priceWhere, priceRepeats, priceMark, priceUnit, exchangeRates);
    }
}
