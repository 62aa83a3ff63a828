package farthing.survey;

import farthing.tables.Cell;
import farthing.tables.Grid;
import farthing.tables.Row;
import farthing.tables.Sheet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a table keeps its sites and values.
 *
 * @param sites every cell that names a site, in the file's order
 * @param labels the columns of a list that hold neither sites nor numbers, and so may tell repeated pairs apart
 */
record Shape(Row header, List<Cell> sites, List<Entry> entries, List<Integer> labels) {
    private static final int MAX_TITLE_ROWS = 20;

    /**
     * One value and its sites.
     *
     * @param to null for a price to every destination
     * @param heading the cell that may state the value's unit
     */
    record Entry(Row row, Cell from, @Nullable Cell to, Cell value, Cell heading) {}

    /** Takes the first row that can be a header, and passes over the titles above it. */
    static Shape find(Sheet sheet, Measure measure, Choices choices, Consumer<String> notes) {
        ListShape list = new ListShape(measure, choices, notes);
        for (int index = 0; index < Math.min(MAX_TITLE_ROWS, sheet.rows().size() - 1); index++) {
            Grid grid = sheet.under(index);
            if (grid.rows().isEmpty() || grid.header().width() < 2) {
                continue;
            }
            List<Integer> siteColumns = list.siteColumns(grid);
            if (siteColumns.size() < 2 && choices.siteColumns().isEmpty() && MatrixShape.fits(grid)) {
                return MatrixShape.read(grid, measure, choices, notes);
            }
            if (!siteColumns.isEmpty()) {
                return list.read(grid, siteColumns);
            }
        }
        return list.withoutHeadings(sheet);
    }
}
