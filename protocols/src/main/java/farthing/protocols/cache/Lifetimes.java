package farthing.protocols.cache;

import farthing.protocols.data.InvalidInputException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How long a cache bucket's object may be served, in milliseconds. Nothing outlives the policy's {@code ttlSeconds}. */
public final class Lifetimes {
    public static final String HEADER = "x-amz-meta-ttl-seconds";
    public static final long MAX_SECONDS = 10L * 365 * 24 * 3600;

    private Lifetimes() {}

    public static long ofWrite(@Nullable Long ttlSeconds, Map<String, String> headers) {
        String given = headers.get(HEADER);
        long seconds = given == null ? Long.MAX_VALUE : secondsIn(given);
        if (seconds <= 0) {
            throw new InvalidInputException(HEADER + " must be a whole number of seconds from 1");
        }
        return millis(ttlSeconds, seconds);
    }

    /** Zero for what a shared cache may not keep, or could serve only after asking again. */
    public static long ofAnswer(@Nullable Long ttlSeconds, String cacheControl, String age) {
        Map<String, String> directives = new HashMap<>();
        for (String directive : cacheControl.toLowerCase(Locale.ROOT).split(",", -1)) {
            String[] parts = directive.replace("\"", "").split("=", 2);
            directives.putIfAbsent(parts[0].strip(), parts.length == 1 ? "" : parts[1]);
        }
        if (Stream.of("no-store", "no-cache", "private").anyMatch(directives::containsKey)) {
            return 0;
        }
        String maxAge = directives.getOrDefault("s-maxage", directives.get("max-age"));
        return millis(ttlSeconds, maxAge == null ? Long.MAX_VALUE : Math.max(0, secondsIn(maxAge) - secondsIn(age)));
    }

    private static long millis(@Nullable Long ttlSeconds, long seconds) {
        long least = Math.min(seconds, ttlSeconds == null ? Long.MAX_VALUE : ttlSeconds);
        return least == Long.MAX_VALUE ? Item.FOREVER : least * 1_000;
    }

    /** Zero if it is no number. */
    private static long secondsIn(String text) {
        return text.strip().matches("[0-9]{1,30}") ? (long) Math.min(MAX_SECONDS, Double.parseDouble(text)) : 0;
    }
}
