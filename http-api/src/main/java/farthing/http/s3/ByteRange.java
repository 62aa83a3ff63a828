package farthing.http.s3;

import farthing.protocols.data.Bytes;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.util.ByteString;

/** The part of a value that a Range header asks for, from {@code start} up to but not including {@code end}. */
record ByteRange(long start, long end) {
    private static final Pattern SINGLE = Pattern.compile("(?i)bytes=([0-9]*)-([0-9]*)");

    /** Empty where the whole value is to be sent: S3 ignores a malformed header, and one with several ranges. */
    static Optional<ByteRange> parse(String header, long size) {
        Matcher range = SINGLE.matcher(header);
        if (!range.matches() || (range.group(1).isEmpty() && range.group(2).isEmpty())) {
            return Optional.empty();
        }
        if (range.group(1).isEmpty()) {
            return Optional.of(new ByteRange(Math.max(0, size - number(range.group(2))), size));
        }
        long first = number(range.group(1));
        long last = range.group(2).isEmpty() ? Long.MAX_VALUE : number(range.group(2));
        return last < first ? Optional.empty() : Optional.of(new ByteRange(first, Math.min(last, size - 1) + 1));
    }

    /** For a copy, which must name its first and last byte. Empty unless it does and both lie in the value. */
    static Optional<ByteRange> parseExact(String header, long size) {
        Matcher range = SINGLE.matcher(header);
        return range.matches()
                        && !range.group(1).isEmpty()
                        && !range.group(2).isEmpty()
                        && number(range.group(2)) < size
                ? parse(header, size)
                : Optional.empty();
    }

    long length() {
        return end - start;
    }

    ByteString of(Bytes value) {
        return ByteString.fromArrayUnsafe(value.array(), (int) start, (int) length());
    }

    boolean isSatisfiable() {
        return start < end;
    }

    private static long number(String digits) {
        try {
            return Long.parseLong(digits);
        } catch (NumberFormatException tooLarge) {
            return Long.MAX_VALUE;
        }
    }
}
