package farthing.tables;

import java.util.List;

/** The cells of one record. */
public record Row(int line, List<Cell> cells) {
    public Row {
        cells = List.copyOf(cells);
    }

    /** The cell at an index from 0, which is blank if the row ends before it. */
    public Cell cell(int index) {
        if (index < cells.size()) {
            return cells.get(index);
        }
        int firstColumn = cells.isEmpty() ? 1 : cells.get(0).column();
        return new Cell(line, firstColumn + index, "");
    }

    /** The number of cells, without the blank ones at the end. */
    public int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isBlank()) {
            width--;
        }
        return width;
    }

    public List<Cell> filled() {
        return cells.stream().filter(cell -> !cell.isBlank()).toList();
    }
}
