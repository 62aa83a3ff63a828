package farthing.survey;

import farthing.protocols.data.InvalidInputException;
import farthing.tables.Cell;
import farthing.tables.Numbers;
import farthing.tables.Row;
import farthing.tables.Sheet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a table's value cells into milliseconds, or US dollars a gigabyte. */
final class Values {
    private static final MathContext PRECISION = new MathContext(12);
    private static final int MAX_REMARKS = 100;
    private static final Pattern PER_SEVERAL = Pattern.compile("(?i)(per|/)[ _]?(?!1 ?[a-z])[0-9][0-9,. ]*_?[mgt]i?b");

    private final Measure measure;
    private final Choices choices;
    private final Numbers numbers;
    private final List<Remark> remarks;

    /** A title, footnote or comment that mentions a unit. */
    private record Remark(Cell cell, Unit unit) {}

    Values(Measure measure, Choices choices, Sheet sheet, Shape shape) {
        this.measure = measure;
        this.choices = choices;
        List<Cell> cells = shape.entries().stream().map(Shape.Entry::value).toList();
        this.numbers = new Numbers(sheet, cells, choices.decimalMark(), measure.option("decimal"));
        Set<String> sites = shape.sites().stream().map(Cell::folded).collect(Collectors.toSet());
        Stream<Row> prose = sheet.rows().stream()
                .filter(row ->
                        row.line() < shape.header().line() || row.filled().size() == 1);
        this.remarks = Stream.concat(prose, sheet.comments().stream())
                .flatMap(row -> row.filled().stream())
                .filter(remark -> !sites.contains(remark.folded()))
                .map(remark -> new Remark(remark, Unit.in(withoutLookalikes(remark.text()), measure)))
                .filter(remark -> !remark.unit().means(Unit.UNSTATED))
                .limit(MAX_REMARKS)
                .toList();
    }

    double read(Cell cell, Cell heading) {
        Numbers.Quantity quantity = numbers.read(cell);
        Unit own = Unit.in(quantity.unit(), measure);
        if (!own.understood()) {
            throw cell.invalid(cell.quoted() + " is not a " + measure.noun + ": its unit is unknown");
        }
        Unit unit = own.within(stated(heading));
        for (Remark remark : remarks) {
            // A title may speak of anything, such as how long the measuring took, so it is never taken as the unit.
            if (choices.unit() == null && !unit.or(remark.unit()).means(unit)) {
                throw remark.cell()
                        .invalid(remark.cell().quoted() + " suggests a unit other than " + measure.unit
                                + "; give the values' unit with " + measure.option("unit"));
            }
        }
        double value = quantity.amount()
                .multiply(Objects.requireNonNullElse(unit.scale(), BigDecimal.ONE))
                .multiply(exchangeRate(cell, unit.currency()))
                .divide(Objects.requireNonNullElse(unit.gigabytes(), BigDecimal.ONE), PRECISION)
                .doubleValue();
        if (value < 0 || value > measure.max) {
            throw cell.invalid("a " + measure.noun + " must be from 0 to " + (long) measure.max + " " + measure.unit
                    + ", but this is " + cell.quoted());
        }
        return value;
    }

    private Unit stated(Cell heading) {
        String chosen = choices.unit();
        if (chosen == null) {
            if (measure == Measure.PRICE && PER_SEVERAL.matcher(heading.text()).find()) {
                throw heading.invalid(
                        heading.quoted() + " is no known unit; prices must be for one MB, GB or TB, which "
                                + measure.option("unit") + " can name");
            }
            return Unit.in(heading.text(), measure);
        }
        Unit unit = Unit.in(chosen, measure);
        if (!unit.understood() || PER_SEVERAL.matcher(chosen).find() || unit.equals(Unit.UNSTATED)) {
            throw new InvalidInputException(
                    measure.option("unit") + " takes a unit such as " + measure.unit + ", but is '" + chosen + "'");
        }
        return unit;
    }

    private BigDecimal exchangeRate(Cell cell, @Nullable String currency) {
        if (currency == null || currency.equals(Unit.DOLLARS)) {
            return BigDecimal.ONE;
        }
        return choices.usdPerCurrency().entrySet().stream()
                .filter(rate -> currency.equals(Unit.in(rate.getKey(), measure).currency()))
                .map(rate -> BigDecimal.valueOf(rate.getValue()))
                .findFirst()
                .orElseThrow(() -> cell.invalid(cell.quoted() + " is in " + currency
                        + ", but a topology is in US dollars; give --exchange-rate " + currency + "=DOLLARS"));
    }

    /** In prose, "US" is a country and "'s" is no unit. */
    private static String withoutLookalikes(String title) {
        return title.replaceAll("\\bUS\\b(?!\\$)|['’]s\\b|\\bus-", " ");
    }
}
