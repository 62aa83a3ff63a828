package farthing.tables;

import java.util.Locale;
import java.util.regex.Pattern;

/** What parts a number from its fraction. The other sign may then group its thousands. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char mark;
    private final String grouping;
    private final Pattern digits;

    DecimalMark(char mark, char thousands) {
        this.mark = mark;
        this.grouping = "[" + thousands + " '’]";
        this.digits = Pattern.compile("([0-9]*|[1-9][0-9]{0,2}(" + grouping + "[0-9]{3})+)([" + mark + "][0-9]*)?");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean fits(String number) {
        return digits.matcher(number).matches();
    }

    /** The number as Java writes it. */
    String plain(String number) {
        return number.replaceAll(grouping, "").replace(mark, '.');
    }
}
