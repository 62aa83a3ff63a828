package farthing.tables;

import farthing.protocols.data.InvalidInputException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A row of headings and the rows below it. Headings match in any letter case. */
public record Grid(Row header, List<Row> rows) {
    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final int MAX_LISTED_NAMES = 12;

    /** Headings that come again, as where files were joined, are dropped. */
    public Grid {
        List<String> headings = texts(header);
        rows = rows.stream().filter(row -> !texts(row).equals(headings)).toList();
    }

    /** A heading in lower case, without spaces and punctuation. */
    public static String key(String heading) {
        return SEPARATORS.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    /** Names for a message, cut short if there are many. */
    public static String listed(Collection<String> names) {
        String first = names.stream().limit(MAX_LISTED_NAMES).collect(Collectors.joining(", "));
        return names.size() > MAX_LISTED_NAMES ? first + " and " + (names.size() - MAX_LISTED_NAMES) + " more" : first;
    }

    /** The indexes of the columns whose whole key matches. */
    public List<Integer> columns(Pattern key) {
        return IntStream.range(0, header.width())
                .filter(index -> key.matcher(key(header.cell(index).text())).matches())
                .boxed()
                .toList();
    }

    /** The index of the column that a user named, by its heading or by its number from 1. */
    public int column(String name) {
        List<Integer> found = columns(Pattern.compile(Pattern.quote(key(name))));
        if (found.size() == 1) {
            return found.get(0);
        }
        if (found.size() > 1) {
            throw header.cell(found.get(1))
                    .invalid("several columns are called '" + name + "'; give the number of one");
        }
        List<Integer> all = IntStream.range(0, header.width()).boxed().toList();
        return all.stream()
                .filter(index -> name.equals(String.valueOf(header.cell(index).column())))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("line " + header.line() + ": no column is called '" + name
                        + "'; the columns are " + headings(all)));
    }

    public String headings(List<Integer> columns) {
        return listed(columns.stream().map(index -> header.cell(index).quoted()).toList());
    }

    public List<Cell> cells(int column) {
        return rows.stream().map(row -> row.cell(column)).toList();
    }

    /** Keeps the rows that have this text in the named column, of which there must be one. */
    public Grid where(String name, String text) {
        int column = column(name);
        List<Row> kept = rows.stream()
                .filter(row -> row.cell(column).text().equalsIgnoreCase(text.strip()))
                .toList();
        if (kept.isEmpty()) {
            throw header.cell(column)
                    .invalid("no row has '" + text + "' in this column, which holds "
                            + listed(cells(column).stream()
                                    .map(Cell::quoted)
                                    .distinct()
                                    .toList()));
        }
        return new Grid(header, kept);
    }

    /** Refuses a row that outgrows the headings, as an unquoted comma in a number or a name makes it do. */
    public void requireAligned() {
        int shortest = rows.stream()
                .filter(row -> row.width() > 1)
                .mapToInt(row -> row.cells().size())
                .min()
                .orElse(0);
        int headed = header.width();
        // A surplus cell may be blank, if it was pushed out of an empty last column.
        int allowed = header.cells().size() > headed ? Integer.MAX_VALUE : Math.max(headed, shortest);
        for (Row row : rows) {
            boolean pushed = row.cells().size() > allowed && row.width() == headed && lastColumnIsSparse();
            if (row.width() > headed || pushed) {
                throw row.cell(Math.max(headed, row.width() - 1))
                        .invalid("the row has more cells than line " + header.line()
                                + " has headings; put quotes around a cell that holds the delimiter");
            }
        }
    }

    private boolean lastColumnIsSparse() {
        int last = header.width() - 1;
        return rows.stream()
                .anyMatch(
                        row -> row.cells().size() == last + 1 && row.cell(last).isBlank());
    }

    private static List<String> texts(Row row) {
        return row.cells().stream().limit(row.width()).map(Cell::folded).toList();
    }
}
