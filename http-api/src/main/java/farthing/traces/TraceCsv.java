package farthing.traces;

import farthing.json.UserText;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.popularity.Label;
import farthing.protocols.replay.TraceRow;
import farthing.protocols.topology.Topology;
import farthing.tables.Cell;
import farthing.tables.DecimalMark;
import farthing.tables.Grid;
import farthing.tables.Numbers;
import farthing.tables.Row;
import farthing.tables.Sheet;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A trace with the columns time, site, operation, key, size and attributes. */
public final class TraceCsv {
    public static final int MAX_BYTES = 64 << 20;

    private static final List<String> COLUMNS = List.of("time", "site", "operation", "key", "size", "attributes");
    private static final List<Pattern> HEADINGS = Stream.of(
                    "time(stamp)?(s|sec|seconds|ms)?",
                    "site|region",
                    "op(eration)?|method",
                    "key",
                    "size(bytes)?|bytes",
                    "attributes?")
            .map(Pattern::compile)
            .toList();
    private static final int TITLE_ROWS = 20;
    private static final Map<String, TraceRow.Kind> OPERATIONS = Map.of(
            "put",
            TraceRow.Kind.PUT,
            "write",
            TraceRow.Kind.PUT,
            "get",
            TraceRow.Kind.GET,
            "read",
            TraceRow.Kind.GET,
            "delete",
            TraceRow.Kind.DELETE);
    private static final Map<String, Long> BYTES = Map.of(
            "",
            1L,
            "b",
            1L,
            "bytes",
            1L,
            "kb",
            1_000L,
            "mb",
            1_000_000L,
            "gb",
            1_000_000_000L,
            "kib",
            1L << 10,
            "mib",
            1L << 20,
            "gib",
            1L << 30);
    private static final long MAX_OBJECT_BYTES = 5L << 40;
    private static final long MAX_MILLIS = 1L << 50;
    private static final Duration MAX_LENGTH = Duration.ofDays(20 * 365);
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");

    private final Map<String, String> sites = new LinkedHashMap<>();
    private final Grid grid;
    private final List<Integer> columns;
    private final Numbers numbers;
    private final boolean inMillis;

    private TraceCsv(Sheet sheet, Topology topology, @Nullable DecimalMark mark) {
        topology.siteNames().forEach(site -> sites.put(site.toLowerCase(Locale.ROOT), site));
        grid = gridOf(sheet);
        columns = IntStream.range(0, COLUMNS.size()).mapToObj(this::column).toList();
        grid.requireAligned();
        numbers = new Numbers(sheet, grid.cells(columns.get(0)), mark, "--decimal");
        inMillis = Grid.key(grid.header().cell(columns.get(0)).text()).endsWith("ms");
    }

    /** In order of time, which starts at zero. Rows of one moment keep their order. */
    public static List<TraceRow> read(byte[] bytes, Topology topology, @Nullable DecimalMark mark) {
        TraceCsv file = new TraceCsv(Sheet.parse(UserText.decode(bytes, MAX_BYTES)), topology, mark);
        List<Row> rows = file.grid.rows();
        if (rows.isEmpty()) {
            throw new InvalidInputException("the trace has no requests");
        }
        long[] times = rows.stream()
                .mapToLong(row -> file.millis(file.cell(row, "time")))
                .toArray();
        long first = Arrays.stream(times).min().orElseThrow();
        return IntStream.range(0, rows.size())
                .mapToObj(index -> file.access(rows.get(index), times[index] - first))
                .sorted(Comparator.comparingLong(TraceRow::millis))
                .toList();
    }

    /** For a generated trace, whose text has no quotes or delimiters. */
    public static String write(String remark, List<TraceRow> trace) {
        StringBuilder text = new StringBuilder("# " + remark + "\n" + String.join(",", COLUMNS) + "\n");
        for (TraceRow access : trace) {
            text.append(String.join(
                            ",",
                            BigDecimal.valueOf(access.millis(), 3).toPlainString(),
                            access.site(),
                            access.kind().name().toLowerCase(Locale.ROOT),
                            access.key().toString(),
                            Long.toString(access.size()),
                            new TreeMap<>(access.attributes())
                                    .entrySet().stream()
                                            .map(each -> each.getKey() + "=" + each.getValue())
                                            .collect(Collectors.joining(";"))))
                    .append('\n');
        }
        return text.toString();
    }

    /** Without headings, the columns are in their usual order. */
    private static Grid gridOf(Sheet sheet) {
        for (int index = 0; index < Math.min(TITLE_ROWS, sheet.rows().size()); index++) {
            Grid alone = new Grid(sheet.rows().get(index), List.of());
            if (HEADINGS.stream()
                            .filter(heading -> !alone.columns(heading).isEmpty())
                            .count()
                    >= 3) {
                return sheet.under(index);
            }
        }
        Row first = sheet.rows().get(0);
        if (!OPERATIONS.containsKey(first.cell(2).folded())) {
            throw first.cell(0).invalid("a trace has the headings " + String.join(", ", COLUMNS));
        }
        return new Grid(
                new Row(
                        first.line(),
                        IntStream.range(0, COLUMNS.size())
                                .mapToObj(index -> new Cell(first.line(), index + 1, COLUMNS.get(index)))
                                .toList()),
                sheet.rows());
    }

    private int column(int index) {
        List<Integer> found = grid.columns(HEADINGS.get(index));
        if (found.size() != 1) {
            throw grid.header()
                    .cell(found.isEmpty() ? grid.header().width() : found.get(1))
                    .invalid((found.isEmpty() ? "no column holds the " : "several columns hold the ")
                            + COLUMNS.get(index) + "; a trace has " + String.join(", ", COLUMNS));
        }
        return found.get(0);
    }

    private Cell cell(Row row, String name) {
        return row.cell(columns.get(COLUMNS.indexOf(name)));
    }

    private TraceRow access(Row row, long millis) {
        if (millis > MAX_LENGTH.toMillis()) {
            throw cell(row, "time")
                    .invalid(
                            "this is over 20 years after the earliest row; times are in seconds, unless the heading is 'time ms'");
        }
        Cell where = cell(row, "site");
        String site = sites.containsValue(where.text()) ? where.text() : sites.get(where.folded());
        if (site == null) {
            throw where.invalid("unknown site " + where.quoted() + "; the sites are " + Grid.listed(sites.values())
                    + ", and --topology names others");
        }
        Cell operation = cell(row, "operation");
        TraceRow.Kind kind = OPERATIONS.get(operation.folded());
        if (kind == null) {
            throw operation.invalid("the operation must be put, get or delete, but is " + operation.quoted());
        }
        Key key = Key.of(cell(row, "key").text());
        if (key.bytes().size() == 0 || key.bytes().size() > Key.MAX_BYTES) {
            throw cell(row, "key").invalid("a key has from 1 to " + Key.MAX_BYTES + " bytes");
        }
        Cell size = cell(row, "size");
        return new TraceRow(
                millis,
                site,
                kind,
                key,
                kind != TraceRow.Kind.PUT && size.isMissing() ? 0 : size(size),
                attributes(cell(row, "attributes")));
    }

    private long millis(Cell cell) {
        if (DATE.matcher(cell.text()).matches()) {
            try {
                TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parse(
                        cell.text().replaceFirst(" ", "T").replaceFirst(" UTC$", "Z"));
                return (time.isSupported(ChronoField.INSTANT_SECONDS)
                                ? Instant.from(time)
                                : LocalDateTime.from(time).toInstant(ZoneOffset.UTC))
                        .toEpochMilli();
            } catch (DateTimeException malformed) {
                throw cell.invalid(cell.quoted() + " is not a time like 2024-06-30T14:05:00Z");
            }
        }
        if (!Numbers.looksNumeric(cell)) {
            throw cell.invalid("the time must be in seconds or like 2024-06-30T14:05:00Z, but is " + cell.quoted());
        }
        return scaled(cell, Map.of("", inMillis ? 1L : 1_000L, "s", 1_000L, "ms", 1L), MAX_MILLIS, "a time in seconds");
    }

    private long size(Cell cell) {
        if (!Numbers.looksNumeric(cell)) {
            throw cell.invalid("the size must be a number of bytes, but is " + cell.quoted());
        }
        // Bytes have no fractions, so a sign before three digits can only group them.
        boolean grouped = cell.text().matches("[1-9]\\d{0,2}([.,]\\d{3})+");
        return scaled(
                grouped ? new Cell(cell.line(), cell.column(), cell.text().replaceAll("[.,]", "")) : cell,
                BYTES,
                MAX_OBJECT_BYTES,
                "a size from 0 bytes to 5 TiB");
    }

    private long scaled(Cell cell, Map<String, Long> units, long max, String expected) {
        Numbers.Quantity quantity = numbers.read(cell);
        Long unit = units.get(quantity.unit().toLowerCase(Locale.ROOT));
        double value = unit == null ? -1 : quantity.amount().doubleValue() * unit;
        if (value < 0 || value > max) {
            throw cell.invalid(cell.quoted() + " is not " + expected);
        }
        return Math.round(value);
    }

    private static Map<String, String> attributes(Cell cell) {
        Map<String, String> attributes = new HashMap<>();
        for (String pair : cell.isMissing() ? new String[0] : cell.text().split(";", -1)) {
            int equals = pair.indexOf('=');
            String name = Label.attributeNamed(pair.substring(0, Math.max(0, equals)));
            if (Label.isAttributeName(name)) {
                attributes.merge(name, pair.substring(equals + 1).strip(), (first, more) -> first + "," + more);
            } else if (!pair.isBlank()) {
                throw cell.invalid("attributes are written as user=ann;topic=tennis, but these are " + cell.quoted());
            }
        }
        return attributes;
    }
}
