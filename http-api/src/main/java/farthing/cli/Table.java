package farthing.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Aligned columns for a terminal. A column of numbers is aligned to the right. */
final class Table {
    private static final Pattern NUMBER = Pattern.compile("-?\\$?[0-9][0-9,.]*%?");
    private static final String GAP = "  ";

    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();

    Table(String... headings) {
        this.headings = Arrays.stream(headings).map(Table::printable).toList();
    }

    Table row(Object... cells) {
        if (cells.length != headings.size()) {
            throw new IllegalArgumentException(cells.length + " cells under " + headings.size() + " headings");
        }
        rows.add(Arrays.stream(cells).map(String::valueOf).map(Table::printable).toList());
        return this;
    }

    void print(PrintWriter out) {
        List<List<String>> lines = new ArrayList<>(rows);
        lines.add(0, headings);
        int[] widths = new int[headings.size()];
        boolean[] numeric = new boolean[headings.size()];
        for (int column = 0; column < widths.length; column++) {
            int index = column;
            widths[column] = lines.stream()
                    .mapToInt(line -> width(line.get(index)))
                    .max()
                    .orElse(0);
            numeric[column] =
                    rows.stream().allMatch(row -> NUMBER.matcher(row.get(index)).matches());
        }
        for (List<String> line : lines) {
            StringBuilder text = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String cell = line.get(column);
                String padding = " ".repeat(widths[column] - width(cell));
                text.append(numeric[column] ? padding + cell : cell + padding).append(GAP);
            }
            out.println(text.toString().stripTrailing());
        }
    }

    /** Spells out the characters that could move the cursor, end the line or reorder the text around them. */
    static String printable(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().forEach(character -> {
            switch (Character.getType(character)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR -> safe.append(String.format(Locale.ROOT, "\\u%04x", character));
                default -> safe.appendCodePoint(character);
            }
        });
        return safe.toString();
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
