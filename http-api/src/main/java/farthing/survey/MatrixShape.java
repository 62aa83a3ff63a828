package farthing.survey;

import farthing.protocols.data.InvalidInputException;
import farthing.tables.Cell;
import farthing.tables.Grid;
import farthing.tables.Numbers;
import farthing.tables.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table with origins down its side and destinations along its top. */
final class MatrixShape {
    private static final Pattern DESTINATIONS_FIRST =
            Pattern.compile("(to|dst|dest|destination)(from|src|source|origin).*");

    private static final Pattern DESTINATION_ONLY = Pattern.compile("(to|dst|dest|destination)(site|region)?");

    private MatrixShape() {}

    static boolean fits(Grid grid) {
        Set<String> side = side(grid);
        List<Cell> top = grid.header().filled().stream()
                .filter(cell -> !cell.equals(grid.header().cell(0)))
                .toList();
        if (top.stream().allMatch(cell -> side.contains(Grid.key(cell.text())))) {
            return true;
        }
        boolean valuesFollow = grid.rows().get(0).cells().stream()
                .skip(1)
                .limit(1)
                .allMatch(cell -> cell.isMissing() || Numbers.looksNumeric(cell));
        return top.stream().noneMatch(Numbers::looksNumeric)
                && (top.stream().anyMatch(cell -> side.contains(Grid.key(cell.text())))
                        || (grid.header().cell(0).isBlank() && valuesFollow));
    }

    static Shape read(Grid found, Measure measure, Choices choices, Consumer<String> notes) {
        if (choices.valueColumn() != null || !choices.where().isEmpty()) {
            throw new InvalidInputException("line " + found.header().line() + ": this is a matrix, so "
                    + measure.option("column") + " and " + measure.option("where") + " do not apply");
        }
        Grid grid = withCorner(found);
        grid.requireAligned();
        Row header = grid.header();
        Cell corner = header.cell(0);
        if (measure == Measure.PRICE
                && DESTINATION_ONLY.matcher(Grid.key(corner.text())).matches()) {
            throw corner.invalid(corner.quoted()
                    + " could label the top or the side; write from/to if the rows are the senders, or else to/from");
        }
        boolean transposed = DESTINATIONS_FIRST.matcher(Grid.key(corner.text())).matches();
        List<Cell> remarks = remarkHeadings(grid);
        remarks.forEach(
                heading -> notes.accept("column " + heading.quoted() + " is passed over, as it holds no numbers"));
        List<Cell> side = new ArrayList<>();
        List<Shape.Entry> entries = new ArrayList<>();
        for (Row row : grid.rows()) {
            for (int column = 1; column < row.width(); column++) {
                Cell top = header.cell(column);
                Cell left = row.cell(0);
                if (!row.cell(column).isMissing() && !remarks.contains(top)) {
                    entries.add(new Shape.Entry(
                            row, transposed ? top : left, transposed ? left : top, row.cell(column), corner));
                }
            }
            if (row.width() > 1) {
                side.add(row.cell(0));
            }
        }
        List<Cell> top = header.filled().stream()
                .filter(cell -> !cell.equals(corner) && !remarks.contains(cell))
                .toList();
        // An upper triangle without its diagonal has its first site on the side only.
        List<Cell> sites = new ArrayList<>();
        side.stream()
                .limit(1)
                .filter(first -> top.stream().noneMatch(cell -> cell.folded().equals(first.folded())))
                .forEach(sites::add);
        sites.addAll(top);
        sites.addAll(side);
        return new Shape(header, sites, entries, List.of());
    }

    /** The headings of columns that hold only words, and that no row is named for. */
    private static List<Cell> remarkHeadings(Grid grid) {
        Set<String> side = side(grid);
        return IntStream.range(1, grid.header().width())
                .filter(column -> grid.cells(column).stream().noneMatch(Numbers::looksNumeric)
                        && !grid.cells(column).stream().allMatch(Cell::isMissing))
                .mapToObj(grid.header()::cell)
                .filter(heading -> !side.contains(Grid.key(heading.text())))
                .toList();
    }

    /** R writes no corner cell, which leaves the top row one short. */
    private static Grid withCorner(Grid grid) {
        Row header = grid.header();
        if (!side(grid).contains(Grid.key(header.cell(0).text()))) {
            return grid;
        }
        List<Cell> cells = new ArrayList<>(header.cells());
        cells.add(0, new Cell(header.line(), 1, ""));
        return new Grid(new Row(header.line(), cells), grid.rows());
    }

    private static Set<String> side(Grid grid) {
        return grid.cells(0).stream()
                .map(cell -> Grid.key(cell.text()))
                .filter(key -> !key.isEmpty())
                .collect(Collectors.toSet());
    }
}
