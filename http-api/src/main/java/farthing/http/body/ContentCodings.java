package farthing.http.body;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Content-Encoding may name aws-chunked, which belongs to the request and not to the object. */
public final class ContentCodings {
    private static final String FRAMING = "aws-chunked";

    private ContentCodings() {}

    /** The other codings, as they were written. */
    public static String withoutFraming(String header) {
        return Arrays.stream(header.split(",", -1))
                .filter(coding -> !coding.strip().equalsIgnoreCase(FRAMING))
                .collect(Collectors.joining(","))
                .strip();
    }

    static boolean hasFraming(String header) {
        return header.toLowerCase(Locale.ROOT).contains(FRAMING);
    }
}
