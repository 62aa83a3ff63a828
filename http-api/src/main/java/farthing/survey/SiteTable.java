package farthing.survey;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.InvalidInputException;
import farthing.tables.Cell;
import farthing.tables.Grid;
import farthing.tables.Sheet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The values of one file, by origin and destination. Repeats are judged only for the pairs that are asked for. */
public final class SiteTable {
    private static final String EVERYWHERE = "every site";

    private final String file;
    private final Measure measure;
    private final Choices choices;
    private final Shape shape;
    private final SiteNames names = new SiteNames();
    private final Set<String> sites = new LinkedHashSet<>();
    private final Map<Pair, List<Reading>> readings = new LinkedHashMap<>();

    private record Pair(String from, String to) {}

    private record Reading(Shape.Entry entry, double value) {}

    /** Errors in reading leave the file's name to the caller; notes and later errors carry it. */
    public SiteTable(String file, Sheet sheet, Measure measure, Choices choices, Consumer<String> notes) {
        this.file = file;
        this.measure = measure;
        this.choices = choices;
        this.shape = Shape.find(sheet, measure, choices, note -> notes.accept(file + ": " + note));
        shape.sites().forEach(cell -> sites.add(names.of(cell)));
        if (sites.isEmpty()) {
            throw shape.header().cell(0).invalid("no site is listed below these headings");
        }
        Values values = new Values(measure, choices, sheet, shape);
        for (Shape.Entry entry : shape.entries()) {
            Cell to = entry.to();
            Pair pair = new Pair(names.of(entry.from()), to == null ? EVERYWHERE : names.of(to));
            readings.computeIfAbsent(pair, absent -> new ArrayList<>())
                    .add(new Reading(entry, values.read(entry.value(), entry.heading())));
        }
    }

    String file() {
        return file;
    }

    Set<String> sites() {
        return Collections.unmodifiableSet(sites);
    }

    List<String> renamed(Collection<String> kept) {
        return names.changes(kept);
    }

    /** Whether no pair is given in both directions, as in a triangular matrix. */
    boolean isOneWay() {
        return readings.keySet().stream()
                .noneMatch(pair -> pair.to().equals(EVERYWHERE)
                        || (!pair.from().equals(pair.to()) && readings.containsKey(new Pair(pair.to(), pair.from()))));
    }

    OptionalDouble toEverySite(String from) {
        return value(from, EVERYWHERE);
    }

    OptionalDouble value(String from, String to) {
        Pair pair = new Pair(from, readings.containsKey(new Pair(from, to)) ? to : EVERYWHERE);
        List<Reading> found = readings.get(pair);
        if (found == null) {
            return OptionalDouble.empty();
        }
        Reading first = found.get(0);
        Optional<Reading> different = found.stream()
                .filter(reading -> reading.value() != first.value())
                .findFirst();
        if (different.isEmpty()) {
            return OptionalDouble.of(first.value());
        }
        Choices.Repeats repeats = choices.repeats();
        if (repeats == null) {
            throw repeated(pair, first.entry(), different.get().entry());
        }
        DoubleSummaryStatistics all = found.stream().mapToDouble(Reading::value).summaryStatistics();
        return OptionalDouble.of(
                switch (repeats) {
                    case MIN -> all.getMin();
                    case MAX -> all.getMax();
                    case MEAN ->
                        BigDecimal.valueOf(all.getAverage())
                                .round(new MathContext(9))
                                .doubleValue();
                });
    }

    /** An error at the cell that gives this pair. */
    InvalidInputException invalid(String from, String to, String cause) {
        return invalid(
                requireNonNull(readings.get(new Pair(from, to))).get(0).entry().value(), cause);
    }

    private InvalidInputException invalid(Cell cell, String cause) {
        return new InvalidInputException(file + ": " + cell.place() + ": " + cause);
    }

    private InvalidInputException repeated(Pair pair, Shape.Entry first, Shape.Entry second) {
        List<String> filters = new ArrayList<>();
        List<String> differences = new ArrayList<>();
        for (int column : shape.labels()) {
            if (readings.values().stream()
                    .anyMatch(group -> tally(group.stream(), column).size() > 1)) {
                Map<String, Long> counts = tally(readings.values().stream().flatMap(List::stream), column);
                String heading = shape.header().cell(column).text();
                String commonest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
                String filter = heading + "=" + commonest;
                differences.add(heading + " (" + Grid.listed(counts.keySet()) + ")");
                filters.add(
                        measure.option("where") + " " + (filter.matches("[\\w=.:-]+") ? filter : "'" + filter + "'"));
            }
        }
        String choose = filters.isEmpty()
                ? ""
                : "repeated rows differ in " + String.join(" and ", differences) + ", so choose some, as with "
                        + String.join(" ", filters) + ", or ";
        return invalid(
                second.value(),
                "the " + measure.noun + " from " + pair.from() + " to " + pair.to() + " is "
                        + second.value().quoted() + " here and " + first.value().quoted() + " at "
                        + first.value().place() + "; "
                        + choose + "combine the values with " + measure.option("repeats") + " min, mean or max");
    }

    private static Map<String, Long> tally(Stream<Reading> group, int column) {
        return group.collect(Collectors.groupingBy(
                reading -> reading.entry().row().cell(column).text(),
                () -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER),
                Collectors.counting()));
    }
}
