package farthing.http.s3;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Times as S3 writes them. They are whole seconds, so that a listing and a HEAD agree. */
final class Dates {
    private static final DateTimeFormatter HEADER = utc("EEE, dd MMM yyyy HH:mm:ss 'GMT'");
    private static final DateTimeFormatter DOCUMENT = utc("yyyy-MM-dd'T'HH:mm:ss'.000Z'");

    private Dates() {}

    static String forHeader(long millis) {
        return HEADER.format(Instant.ofEpochMilli(millis));
    }

    static String forDocument(long millis) {
        return DOCUMENT.format(Instant.ofEpochMilli(millis));
    }

    /** Whether a time is later than a header's date; empty if there is no valid date, which HTTP says to ignore. */
    static Optional<Boolean> isAfter(long millis, @Nullable String header) {
        if (header == null) {
            return Optional.empty();
        }
        try {
            Instant date = DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from);
            return Optional.of(millis / 1000 > date.getEpochSecond());
        } catch (DateTimeParseException invalid) {
            return Optional.empty();
        }
    }

    private static DateTimeFormatter utc(String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneOffset.UTC);
    }
}
