package farthing.protocols.popularity;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import farthing.protocols.data.Bytes;
import farthing.protocols.policy.EventualSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** One value of one attribute, as the bytes of {@code name=value}. */
public record Label(Bytes bytes) implements Comparable<Label> {
    public static final String HEADER_PREFIX = "x-amz-meta-";

    private static final int MAX_VALUE_BYTES = 256;
    private static final int MAX_VALUES_PER_ATTRIBUTE = 32;

    /** The labels of an object whose stored headers have one character for each byte. */
    public static List<Label> of(List<EventualSettings.Attribute> attributes, Map<String, String> headers) {
        List<Label> labels = new ArrayList<>();
        for (EventualSettings.Attribute attribute : attributes) {
            Stream.of(headers.getOrDefault(HEADER_PREFIX + attribute.name(), "").split(","))
                    .map(String::trim)
                    .filter(value -> !value.isEmpty() && value.length() <= MAX_VALUE_BYTES)
                    .distinct()
                    .limit(MAX_VALUES_PER_ATTRIBUTE)
                    .forEach(value ->
                            labels.add(new Label(Bytes.wrap((attribute.name() + "=" + value).getBytes(ISO_8859_1)))));
        }
        return labels;
    }

    /** The attribute that a user means by a name, which may be written as its header. */
    public static String attributeNamed(String given) {
        String name = given.strip().toLowerCase(Locale.ROOT);
        return name.startsWith(HEADER_PREFIX) ? name.substring(HEADER_PREFIX.length()) : name;
    }

    /** Whether a header can have it as the rest of its name. */
    public static boolean isAttributeName(String name) {
        return name.matches("[a-z0-9!#$%&'*+.^_`|~-]{1,64}");
    }

    public String attribute() {
        String text = bytes.asUtf8();
        return text.substring(0, text.indexOf('='));
    }

    public String value() {
        String text = bytes.asUtf8();
        return text.substring(text.indexOf('=') + 1);
    }

    @Override
    public int compareTo(Label other) {
        return bytes.compareTo(other.bytes);
    }

    /** What it takes in a {@link LabelSet}. */
    int footprint() {
        return bytes.size() + Integer.BYTES;
    }
}
