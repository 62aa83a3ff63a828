package farthing.tables;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one column or matrix, each with any unit or currency sign around it. */
public final class Numbers {
    private static final int MAX_NUMBER_CHARACTERS = 64;
    private static final Pattern QUANTITY = Pattern.compile("(?<sign>[-−+]?)"
            + "(?<before>(?i:[a-z]{0,2}\\p{Sc}|usd|eur|gbp|chf|jpy|cny|inr|cad|aud|brl)?) ?(?<innerSign>[-−]?)"
            + "(?<digits>[.,]?[0-9](?:[0-9.,'’ ]*[0-9])?[.]?)(?<exponent>[eE][-+]?[0-9]{1,3})?"
            + "(?<after>[\\p{L}\\p{Sc}/ ]*)");

    private final Set<DecimalMark> evidence = EnumSet.noneOf(DecimalMark.class);
    private final @Nullable DecimalMark chosen;
    private final String option;

    /** A number, and the text around it. */
    public record Quantity(BigDecimal amount, String unit) {}

    /**
     * Reads numbers by the mark that was chosen, or else by the one that the table shows.
     *
     * @param peers the cells whose spelling shows which mark the table uses
     * @param chosen the mark that the user named, if any
     * @param option the option that names it, for messages
     */
    public Numbers(Sheet sheet, List<Cell> peers, @Nullable DecimalMark chosen, String option) {
        this.chosen = chosen;
        this.option = option;
        for (Cell peer : peers) {
            Matcher parts = QUANTITY.matcher(peer.text());
            if (peer.text().length() <= MAX_NUMBER_CHARACTERS && parts.matches()) {
                List<DecimalMark> marks = fitting(parts.group("digits"));
                if (marks.size() == 1) {
                    evidence.add(marks.get(0));
                }
            }
        }
        if (evidence.isEmpty() && sheet.delimiter() == ',') {
            evidence.add(DecimalMark.POINT);
        }
    }

    public static boolean looksNumeric(Cell cell) {
        return cell.text().length() <= MAX_NUMBER_CHARACTERS
                && QUANTITY.matcher(cell.text()).matches();
    }

    public Quantity read(Cell cell) {
        Matcher parts = QUANTITY.matcher(cell.text());
        if (cell.text().length() > MAX_NUMBER_CHARACTERS || !parts.matches()) {
            throw cell.invalid(cell.quoted() + " is not a number");
        }
        String digits = parts.group("digits");
        BigDecimal amount = new BigDecimal(
                markOf(cell, digits).plain(digits) + Objects.requireNonNullElse(parts.group("exponent"), ""));
        boolean negative = !(parts.group("sign") + parts.group("innerSign"))
                .replace("+", "")
                .isEmpty();
        return new Quantity(
                negative ? amount.negate() : amount, (parts.group("before") + " " + parts.group("after")).strip());
    }

    private DecimalMark markOf(Cell cell, String digits) {
        List<DecimalMark> marks = fitting(digits);
        if (marks.isEmpty()) {
            throw cell.invalid(cell.quoted() + " is not a number");
        }
        if (chosen != null) {
            if (!marks.contains(chosen)) {
                throw cell.invalid(cell.quoted() + " is not a number with " + option + " " + chosen);
            }
            return chosen;
        }
        if (marks.size() == 1 || (!digits.contains(".") && !digits.contains(","))) {
            return marks.get(0);
        }
        // Other cells can show that a sign is the decimal mark, but not that it groups: tables get typed in both
        // styles.
        DecimalMark written = digits.contains(",") ? DecimalMark.COMMA : DecimalMark.POINT;
        if (evidence.equals(EnumSet.of(written))) {
            return written;
        }
        throw cell.invalid(cell.quoted() + " is ambiguous: give " + option + " point to read it as "
                + DecimalMark.POINT.plain(digits) + ", or " + option + " comma for " + DecimalMark.COMMA.plain(digits));
    }

    private static List<DecimalMark> fitting(String digits) {
        return Arrays.stream(DecimalMark.values())
                .filter(mark -> mark.fits(digits))
                .toList();
    }
}
