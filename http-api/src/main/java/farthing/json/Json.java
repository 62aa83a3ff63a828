package farthing.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.data.InvalidInputException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Strict JSON to and from Jackson's nodes. It uses the streaming classes only, because loading an ObjectMapper takes
 * longer than most commands do.
 */
public final class Json {
    private static final int MAX_NESTING_LEVELS = 64;
    private static final double LARGEST_EXACT_WHOLE_NUMBER = 0x1p53;
    private static final JsonFactory FACTORY = new JsonFactory();
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** What Jackson adds to its messages for programmers. */
    private static final Pattern PARSER_ADVICE =
            Pattern.compile(": enable `.*| \\(not recognized as one since.*| \\(for \\w+ starting at.*|, from `[^`]*`");

    private Json() {}

    public static ObjectNode object() {
        return NODES.objectNode();
    }

    public static ArrayNode array(Collection<String> texts) {
        ArrayNode array = NODES.arrayNode();
        texts.forEach(array::add);
        return array;
    }

    /** A whole number is written without a fraction. */
    public static JsonNode number(double value) {
        boolean whole = value == Math.rint(value) && Math.abs(value) <= LARGEST_EXACT_WHOLE_NUMBER;
        return whole ? NODES.numberNode((long) value) : NODES.numberNode(value);
    }

    /** An enum's constant is written in lower case. */
    public static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static JsonNode parse(byte[] bytes) {
        return parse(UserText.decode(bytes));
    }

    /** Refuses duplicate keys and anything after the value. An error gives its line and column. */
    public static JsonNode parse(String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            try {
                if (parser.nextToken() == null) {
                    throw new InvalidInputException("expected JSON, but the text is empty");
                }
                JsonNode value = readValue(parser, 1);
                if (parser.nextToken() != null) {
                    throw new SyntaxException(parser.currentTokenLocation(), "more text follows the document's end");
                }
                return value;
            } catch (JsonEOFException cutOff) {
                throw new SyntaxException(parser.currentLocation(), "the text ends before the document does");
            } catch (JsonProcessingException malformed) {
                throw new SyntaxException(
                        Objects.requireNonNullElse(malformed.getLocation(), parser.currentLocation()),
                        PARSER_ADVICE.matcher(malformed.getOriginalMessage()).replaceAll(""));
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Indented for people, without a final line feed. */
    public static String pretty(JsonNode value) {
        StringWriter text = new StringWriter();
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withObjectEmptySeparator("")
                .withArrayEmptySeparator("");
        try (JsonGenerator generator = FACTORY.createGenerator(text)) {
            generator.setPrettyPrinter(
                    new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
            writeValue(generator, value);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    private static JsonNode readValue(JsonParser parser, int level) throws IOException {
        if (level > MAX_NESTING_LEVELS) {
            throw new InvalidInputException(
                    place(parser.currentTokenLocation()) + ": nested more than " + MAX_NESTING_LEVELS + " levels deep");
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> readObject(parser, level);
            case START_ARRAY -> {
                ArrayNode array = NODES.arrayNode();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(readValue(parser, level + 1));
                }
                yield array;
            }
            case VALUE_STRING -> NODES.textNode(parser.getText());
            case VALUE_NUMBER_INT ->
                switch (parser.getNumberType()) {
                    case INT -> NODES.numberNode(parser.getIntValue());
                    case LONG -> NODES.numberNode(parser.getLongValue());
                    default -> NODES.numberNode(parser.getBigIntegerValue());
                };
            case VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private static ObjectNode readObject(JsonParser parser, int level) throws IOException {
        ObjectNode object = object();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String name = parser.currentName();
            if (object.has(name)) {
                throw new InvalidInputException(
                        place(parser.currentTokenLocation()) + ": duplicate field " + Fields.quote(name));
            }
            parser.nextToken();
            object.set(name, readValue(parser, level + 1));
        }
        return object;
    }

    private static void writeValue(JsonGenerator generator, JsonNode value) throws IOException {
        switch (value.getNodeType()) {
            case OBJECT -> {
                generator.writeStartObject();
                for (Map.Entry<String, JsonNode> field : value.properties()) {
                    generator.writeFieldName(field.getKey());
                    writeValue(generator, field.getValue());
                }
                generator.writeEndObject();
            }
            case ARRAY -> {
                generator.writeStartArray();
                for (JsonNode element : value) {
                    writeValue(generator, element);
                }
                generator.writeEndArray();
            }
            case NUMBER -> generator.writeNumber(value.asText());
            case BOOLEAN -> generator.writeBoolean(value.booleanValue());
            case NULL, MISSING -> generator.writeNull();
            default -> generator.writeString(value.asText());
        }
    }

    private static String place(JsonLocation location) {
        return "line " + location.getLineNr() + ", column " + location.getColumnNr();
    }

    /** The text is not JSON at all, though it may be HOCON. */
    static final class SyntaxException extends InvalidInputException {
        private static final long serialVersionUID = 1;

        private SyntaxException(JsonLocation location, String cause) {
            super("invalid JSON at " + place(location) + ": " + cause);
        }
    }
}
