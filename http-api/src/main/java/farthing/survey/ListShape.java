package farthing.survey;

import farthing.protocols.data.InvalidInputException;
import farthing.tables.Cell;
import farthing.tables.Grid;
import farthing.tables.Numbers;
import farthing.tables.Row;
import farthing.tables.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table with one pair a row, or for prices one site a row. */
final class ListShape {
    private static final String PLACE = "(site|region|location|city|dc|datacenter|datacentre|zone|node|name)";
    private static final String SUFFIX = "(name|id|code)?";
    private static final Pattern FROM = end("(from|src|source|origin|sender|client)", "[a1]");
    private static final Pattern TO = end("(to|dst|dest|destination|target|receiver|server)", "[b2]");
    private static final Pattern SITE = Pattern.compile(PLACE + SUFFIX);
    private static final Pattern STATISTIC = Pattern.compile("(min|max|avg|average|mean|median|p[0-9]+).*");

    private final Measure measure;
    private final Choices choices;
    private final Consumer<String> notes;

    ListShape(Measure measure, Choices choices, Consumer<String> notes) {
        this.measure = measure;
        this.choices = choices;
        this.notes = notes;
    }

    private static Pattern end(String role, String mark) {
        return Pattern.compile(PLACE + "?" + role + PLACE + "?" + SUFFIX + "|" + PLACE + "?" + mark);
    }

    /** The origin's and the destination's column, or the site's; none if this is no list's header. */
    List<Integer> siteColumns(Grid grid) {
        if (!choices.siteColumns().isEmpty()) {
            boolean named = choices.siteColumns().stream()
                    .allMatch(name -> !grid.columns(Pattern.compile(Pattern.quote(Grid.key(name))))
                            .isEmpty());
            return named ? choices.siteColumns().stream().map(grid::column).toList() : List.of();
        }
        // Sites may be called "a" and "b" or "dc1" and "dc2", but then numbers stand under them.
        List<Integer> from = textColumns(grid, FROM);
        List<Integer> to = textColumns(grid, TO);
        if (!from.isEmpty() && !to.isEmpty()) {
            return List.of(only(grid, from), only(grid, to));
        }
        List<Integer> site = from.isEmpty() ? textColumns(grid, SITE) : from;
        return measure == Measure.PRICE && to.isEmpty() && !site.isEmpty() ? List.of(only(grid, site)) : List.of();
    }

    private static List<Integer> textColumns(Grid grid, Pattern heading) {
        return grid.columns(heading).stream()
                .filter(column ->
                        Grid.key(grid.header().cell(column).text()).matches("from|to|src|dst|source|dest|destination")
                                || grid.cells(column).stream()
                                        .anyMatch(cell -> !cell.isMissing() && !Numbers.looksNumeric(cell)))
                .filter(column -> grid.cells(0).stream()
                        .noneMatch(cell ->
                                cell.folded().equals(grid.header().cell(column).folded())))
                .toList();
    }

    private int only(Grid grid, List<Integer> columns) {
        if (columns.size() > 1) {
            throw grid.header()
                    .cell(columns.get(1))
                    .invalid("several columns could name the site: " + grid.headings(columns) + "; choose with "
                            + measure.option("sites") + " FROM,TO");
        }
        return columns.get(0);
    }

    /** A list of just sites and a value needs no headings. */
    Shape withoutHeadings(Sheet sheet) {
        Row first = sheet.rows().stream()
                .filter(row -> row.width() > 1)
                .findFirst()
                .orElse(sheet.rows().get(0));
        int width = first.width();
        boolean bare = (width == 3 || (width == 2 && measure == Measure.PRICE))
                && choices.siteColumns().isEmpty()
                && Numbers.looksNumeric(first.cell(width - 1))
                && first.cells().stream().limit(width - 1L).noneMatch(Numbers::looksNumeric);
        if (!bare) {
            throw first.cell(0)
                    .invalid("found neither a matrix with sites along its top and side, nor "
                            + (choices.siteColumns().isEmpty()
                                    ? "headings such as from, to and a value"
                                    : "the headings " + Grid.listed(choices.siteColumns()))
                            + " with rows below; name the columns that hold the sites with " + measure.option("sites")
                            + " FROM,TO");
        }
        List<String> names = width == 3 ? List.of("from", "to", measure.noun) : List.of("site", measure.noun);
        notes.accept("there are no headings, so the columns are read as " + Grid.listed(names));
        List<Cell> headings = IntStream.range(0, width)
                .mapToObj(index -> new Cell(first.line(), first.cell(index).column(), names.get(index)))
                .toList();
        List<Row> rows =
                sheet.rows().subList(sheet.rows().indexOf(first), sheet.rows().size());
        return read(new Grid(new Row(first.line(), headings), rows), width == 3 ? List.of(0, 1) : List.of(0));
    }

    Shape read(Grid whole, List<Integer> siteColumns) {
        whole.requireAligned();
        List<Integer> others = IntStream.range(0, whole.header().width())
                .boxed()
                .filter(column -> !siteColumns.contains(column))
                .toList();
        List<Integer> numeric = others.stream()
                .filter(column -> whole.cells(column).stream().anyMatch(Numbers::looksNumeric))
                .toList();
        String chosen = choices.valueColumn();
        int value = chosen != null ? whole.column(chosen) : valueColumn(whole, numeric);
        Grid grid = whole;
        for (Map.Entry<String, String> filter : choices.where().entrySet()) {
            grid = grid.where(filter.getKey(), filter.getValue());
        }
        List<Cell> sites = new ArrayList<>();
        List<Shape.Entry> entries = new ArrayList<>();
        for (Row row : grid.rows()) {
            if (row.filled().size() == 1) {
                notes.accept("line " + row.line() + " is passed over, as it holds only "
                        + row.filled().get(0).quoted());
                continue;
            }
            siteColumns.forEach(column -> sites.add(row.cell(column)));
            if (!row.cell(value).isMissing()) {
                Cell to = siteColumns.size() > 1 ? row.cell(siteColumns.get(1)) : null;
                entries.add(new Shape.Entry(
                        row,
                        row.cell(siteColumns.get(0)),
                        to,
                        row.cell(value),
                        grid.header().cell(value)));
            }
        }
        return new Shape(
                grid.header(),
                sites,
                entries,
                others.stream().filter(column -> !numeric.contains(column)).toList());
    }

    private int valueColumn(Grid grid, List<Integer> numeric) {
        Row header = grid.header();
        List<Integer> possible = numeric.stream()
                .filter(column -> !holdsSomethingElse(header.cell(column)))
                .toList();
        List<Integer> likely = possible.stream()
                .filter(column -> measure.isNamedBy(header.cell(column))
                        || STATISTIC
                                .matcher(Grid.key(header.cell(column).text()))
                                .matches())
                .toList();
        List<Integer> candidates = likely.isEmpty() ? possible : likely;
        if (candidates.isEmpty()) {
            throw new InvalidInputException("line " + header.line() + ": no column seems to hold a " + measure.noun
                    + (numeric.isEmpty() ? "" : ", though there are numbers under " + grid.headings(numeric))
                    + "; name one with " + measure.option("column") + " NAME");
        }
        int value = candidates.get(0);
        if (candidates.size() > 1) {
            throw header.cell(value)
                    .invalid("several columns could be the " + measure.noun + ": " + grid.headings(candidates)
                            + "; choose one with " + measure.option("column") + " NAME");
        }
        List<Integer> unread =
                numeric.stream().filter(column -> column != value).toList();
        if (likely.isEmpty() || !unread.isEmpty()) {
            notes.accept("the " + measure.noun + " is read from "
                    + header.cell(value).quoted() + (unread.isEmpty() ? "" : "; not read: " + grid.headings(unread)));
        }
        return value;
    }

    private boolean holdsSomethingElse(Cell heading) {
        String key = Grid.key(heading.text());
        return key.contains("storage")
                || key.contains("ingress")
                || key.contains("oneway")
                || (measure.other().isNamedBy(heading) && !measure.isNamedBy(heading));
    }
}
