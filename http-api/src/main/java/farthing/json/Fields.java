package farthing.json;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.protocols.data.InvalidInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Reads one JSON object strictly. Nothing is converted between types, and each error names the field by its path. A
 * getter requires its field, so ask {@link #has} about an optional one; a null counts as left out.
 */
public final class Fields {
    private static final int MAX_QUOTED_CHARACTERS = 80;

    private final JsonNode object;
    private final String path;

    private Fields(JsonNode object, String path, String description) {
        if (!object.isObject()) {
            throw mismatch(description, "an object", object);
        }
        this.object = object;
        this.path = path;
    }

    /** A whole document; the description, such as "the policy", is for the error if it is not an object. */
    public static Fields of(JsonNode document, String description) {
        return new Fields(document, "", description);
    }

    public static Fields parse(byte[] document, String description) {
        return of(Json.parse(document), description);
    }

    /** Refuses every other field. */
    public Fields allowOnly(String... known) {
        List<String> allowed = List.of(known);
        for (String name : names()) {
            if (!allowed.contains(name)) {
                throw new InvalidInputException(
                        "unknown field " + quote(path(name)) + "; the fields here are " + String.join(", ", allowed));
            }
        }
        return this;
    }

    /** In the document's order. */
    public List<String> names() {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }

    public boolean has(String name) {
        return object.hasNonNull(name);
    }

    public String text(String name) {
        return get(name, JsonNode::isTextual, "a string").textValue();
    }

    public String oneOf(String name, String... choices) {
        List<String> allowed = List.of(choices);
        return get(
                        name,
                        value -> value.isTextual() && allowed.contains(value.textValue()),
                        String.join(" or ", allowed))
                .textValue();
    }

    /** One of an enum's constants, as {@link Json#name} writes it. */
    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        String[] names = Stream.of(type.getEnumConstants()).map(Json::name).toArray(String[]::new);
        return Enum.valueOf(type, oneOf(name, names).toUpperCase(Locale.ROOT));
    }

    public boolean flag(String name) {
        return get(name, JsonNode::isBoolean, "true or false").booleanValue();
    }

    /** Both ends of the range are allowed. */
    public double number(String name, double min, double max) {
        String expected = "a number from " + plain(min) + " to " + plain(max);
        // Adding zero turns -0.0 into 0.0.
        return get(name, value -> within(value, min, max), expected).doubleValue() + 0.0;
    }

    /** Takes 1e6 and 3.0 too. */
    public long wholeNumber(String name, long min, long max) {
        Predicate<JsonNode> fits = value -> value.canConvertToExactIntegral()
                && value.canConvertToLong()
                && value.longValue() >= min
                && value.longValue() <= max;
        return get(name, fits, "a whole number from " + min + " to " + max).longValue();
    }

    public int integer(String name, int min, int max) {
        return (int) wholeNumber(name, min, max);
    }

    public Fields object(String name) {
        return new Fields(get(name, JsonNode::isObject, "an object"), path(name), path(name));
    }

    public List<Fields> objects(String name) {
        List<Fields> objects = new ArrayList<>();
        for (JsonNode element : get(name, JsonNode::isArray, "a list of objects")) {
            String elementPath = path(name) + "[" + objects.size() + "]";
            objects.add(new Fields(element, elementPath, elementPath));
        }
        return objects;
    }

    public List<String> texts(String name) {
        List<String> texts = new ArrayList<>();
        for (JsonNode element : get(name, JsonNode::isArray, "a list of strings")) {
            if (!element.isTextual()) {
                throw mismatch(path(name) + "[" + texts.size() + "]", "a string", element);
            }
            texts.add(element.textValue());
        }
        return texts;
    }

    /** Every field of this object, each a number in the range. */
    public Map<String, Double> numbers(double min, double max) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        names().forEach(name -> numbers.put(name, number(name, min, max)));
        return numbers;
    }

    /** An error to throw, which reads as the field's path followed by the complaint. */
    public InvalidInputException invalid(String name, String complaint) {
        return new InvalidInputException(path(name) + " " + complaint);
    }

    static String quote(String text) {
        return "'" + shorten(text) + "'";
    }

    private JsonNode get(String name, Predicate<JsonNode> fits, String expected) {
        if (!has(name)) {
            throw invalid(name, "is missing; it must be " + expected);
        }
        JsonNode value = object.get(name);
        if (!fits.test(value)) {
            throw mismatch(path(name), expected, value);
        }
        return value;
    }

    private String path(String name) {
        return path.isEmpty() ? shorten(name) : path + "." + shorten(name);
    }

    private static boolean within(JsonNode value, double min, double max) {
        return value.isNumber() && value.doubleValue() >= min && value.doubleValue() <= max;
    }

    private static InvalidInputException mismatch(String path, String expected, JsonNode value) {
        String found = switch (value.getNodeType()) {
            case OBJECT -> "an object";
            case ARRAY -> "a list";
            case STRING -> "the string " + quote(value.textValue());
            default -> shorten(value.asText());
        };
        return new InvalidInputException(path + " must be " + expected + ", but is " + found);
    }

    private static String plain(double number) {
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : String.valueOf(number);
    }

    private static String shorten(String text) {
        return text.codePointCount(0, text.length()) <= MAX_QUOTED_CHARACTERS
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED_CHARACTERS)) + "...";
    }

    /** Throws if any of the fields is given. */
    void refuse(List<String> unwanted, String complaint) {
        unwanted.stream().filter(this::has).findFirst().ifPresent(name -> {
            throw invalid(name, complaint);
        });
    }
}
