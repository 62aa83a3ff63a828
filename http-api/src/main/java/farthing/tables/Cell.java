package farthing.tables;

import farthing.protocols.data.InvalidInputException;
import java.util.Locale;
import java.util.Set;

/** One trimmed cell, which knows its place so that an error can name it. Lines and columns count from 1. */
public record Cell(int line, int column, String text) {
    private static final int MAX_QUOTED_CHARACTERS = 70;
    private static final Set<String> NO_VALUE =
            Set.of("", "-", "--", "–", "—", "x", "n/a", "#n/a", "na", "nan", "null", "none");

    public boolean isBlank() {
        return text.isEmpty();
    }

    /** Blank, or one of the marks that people put where they have no value. */
    public boolean isMissing() {
        return NO_VALUE.contains(folded());
    }

    /** The text in the form that is compared. */
    public String folded() {
        return text.toLowerCase(Locale.ROOT);
    }

    public String quoted() {
        return "'" + (text.length() > MAX_QUOTED_CHARACTERS ? text.substring(0, MAX_QUOTED_CHARACTERS) + "..." : text)
                + "'";
    }

    public String place() {
        return "line " + line + ", column " + column;
    }

    public InvalidInputException invalid(String cause) {
        return new InvalidInputException(place() + ": " + cause);
    }
}
