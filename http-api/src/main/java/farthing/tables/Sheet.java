package farthing.tables;

import farthing.json.UserText;
import farthing.protocols.data.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of a delimited text, without blank rows and an empty left margin. Comment lines are kept apart. */
public record Sheet(char delimiter, List<Row> rows, List<Row> comments) {
    /** The comma is last because it also occurs inside numbers. */
    private static final String DELIMITERS = "\t;,";

    private static final int SAMPLE_ROWS = 200;
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=(.)\"?\n");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

    public Sheet {
        rows = List.copyOf(rows);
        comments = List.copyOf(comments);
    }

    public static Sheet read(byte[] bytes) {
        return parse(UserText.decode(bytes));
    }

    /** Parses text whose lines end in line feeds. */
    public static Sheet parse(String text) {
        Matcher hint = EXCEL_HINT.matcher(text);
        boolean hinted = hint.lookingAt();
        char delimiter =
                hinted && hint.group(1).charAt(0) != '"' ? hint.group(1).charAt(0) : detectDelimiter(text);
        Split split = split(hinted ? text.substring(hint.end() - 1) : text, delimiter, Integer.MAX_VALUE);
        if (split.brokenLine() > 0) {
            throw new InvalidInputException(
                    "line " + split.brokenLine() + ": a quoted cell is not closed, or text follows its closing quote");
        }
        if (split.rows().isEmpty()) {
            throw new InvalidInputException("the table is empty");
        }
        return new Sheet(delimiter, withoutMargin(split.rows()), split.comments());
    }

    /** The table whose headings are in the row at this index. */
    public Grid under(int headerIndex) {
        return new Grid(rows.get(headerIndex), rows.subList(headerIndex + 1, rows.size()));
    }

    /** Titles and remarks may hold any delimiter, so the rows that yield a number decide, if there are any. */
    private static char detectDelimiter(String text) {
        long[] splitRows = new long[DELIMITERS.length()];
        long[] numberRows = new long[DELIMITERS.length()];
        for (int index = 0; index < DELIMITERS.length(); index++) {
            for (Row row : split(text, DELIMITERS.charAt(index), SAMPLE_ROWS).rows()) {
                if (row.filled().size() > 1) {
                    splitRows[index]++;
                    numberRows[index] += row.cells().stream().anyMatch(Numbers::looksNumeric) ? 1 : 0;
                }
            }
        }
        long[] scores = Arrays.stream(numberRows).sum() > 0 ? numberRows : splitRows;
        long best = Arrays.stream(scores).max().orElse(0);
        for (int index = 0; index < scores.length; index++) {
            if (2 * scores[index] > best) {
                return DELIMITERS.charAt(index);
            }
        }
        return ',';
    }

    /** The rows up to the first broken one, whose line is 0 if there is none. */
    private record Split(List<Row> rows, List<Row> comments, int brokenLine) {}

    private static Split split(String text, char delimiter, int maxRows) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        List<Row> rows = new ArrayList<>();
        List<Row> comments = new ArrayList<>();
        int line = 1;
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                List<Cell> cells = new ArrayList<>();
                for (String value : record) {
                    cells.add(new Cell(line, cells.size() + 1, clean(value)));
                }
                Row row = new Row(line, cells);
                if (isComment(row)) {
                    comments.add(row);
                } else if (row.width() > 0) {
                    rows.add(row);
                }
                if (rows.size() == maxRows) {
                    break;
                }
                line = (int) parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException badQuotes) {
            return new Split(rows, comments, line);
        }
        return new Split(rows, comments, 0);
    }

    /** A lone '#' before other cells heads a column of row numbers, and a spreadsheet's error is a value. */
    private static boolean isComment(Row row) {
        String first = row.cell(0).text();
        return first.startsWith("#") && (row.width() == 1 || !first.matches("#|#[A-Z/0]+[!?]|#N/A|#{5,}"));
    }

    private static String clean(String value) {
        return SPACES.matcher(INVISIBLE.matcher(value).replaceAll(""))
                .replaceAll(" ")
                .strip();
    }

    private static List<Row> withoutMargin(List<Row> rows) {
        int margin = rows.stream()
                .mapToInt(row -> row.filled().get(0).column() - 1)
                .min()
                .orElse(0);
        return rows.stream()
                .map(row -> new Row(
                        row.line(), row.cells().subList(margin, row.cells().size())))
                .toList();
    }
}
