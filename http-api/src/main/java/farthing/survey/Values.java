package farthing.survey;

import farthing.protocols.data.InvalidInputException;
import farthing.tables.Cell;
import farthing.tables.Numbers;
import farthing.tables.Sheet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a table's value cells into milliseconds, or US dollars a gigabyte. */
final class Values {
    private static final MathContext PRECISION = new MathContext(12);

    private final Measure measure;
    private final Choices choices;
    private final Numbers numbers;
    private final List<Cell> titles;

    Values(Measure measure, Choices choices, Sheet sheet, Shape shape) {
        this.measure = measure;
        this.choices = choices;
        List<Cell> cells = shape.entries().stream().map(Shape.Entry::value).toList();
        this.numbers = new Numbers(sheet, cells, choices.decimalMark(), measure.option("decimal"));
        this.titles = sheet.rows().stream()
                .filter(row -> row.line() < shape.header().line())
                .flatMap(row -> row.filled().stream())
                .filter(title ->
                        !Unit.in(withoutLookalikes(title.text()), measure).isStandard())
                .toList();
    }

    double read(Cell cell, Cell heading) {
        Numbers.Quantity quantity = numbers.read(cell);
        Unit own = Unit.in(quantity.unit(), measure);
        if (!own.understood()) {
            throw cell.invalid(cell.quoted() + " is not a " + measure.noun + ": its unit is unknown");
        }
        Unit unit = own.within(stated(heading));
        for (Cell title : titles) {
            // A title may speak of anything, such as how long the measuring took, so it is never taken as the unit.
            if (choices.unit() == null
                    && !unit.or(Unit.in(withoutLookalikes(title.text()), measure))
                            .isStandard()
                    && unit.isStandard()) {
                throw title.invalid("the title " + title.quoted() + " suggests a unit other than " + measure.unit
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
            return Unit.in(heading.text(), measure);
        }
        Unit unit = Unit.in(chosen, measure);
        if (!unit.understood() || unit.equals(Unit.UNSTATED)) {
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
