package farthing.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import farthing.protocols.data.InvalidInputException;
import java.io.File;
import java.net.URL;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Parses a document that may be JSON or HOCON, and that can reach no file, URL or environment variable. */
final class Hocon {
    private static final Pattern STARTS_LIKE_JSON = Pattern.compile("\\s*\\{\\s*\"");
    private static final String ORIGIN = "invalid HOCON at line";

    private Hocon() {}

    /** JSON is tried first, since HOCON would let a duplicate key replace the first one unnoticed. */
    static JsonNode parse(String text) {
        try {
            return Json.parse(text);
        } catch (Json.SyntaxException notJson) {
            try {
                return convert(parseHocon(text).root());
            } catch (ConfigException notHocon) {
                if (STARTS_LIKE_JSON.matcher(text).lookingAt()) {
                    throw notJson;
                }
                throw new InvalidInputException(
                        String.valueOf(notHocon.getMessage()).replace(ORIGIN + ":", ORIGIN));
            } catch (StackOverflowError tooDeep) {
                // The library recurses, and has no limit to set.
                throw new InvalidInputException("the HOCON text is nested too deeply");
            }
        }
    }

    private static Config parseHocon(String text) {
        Config config = ConfigFactory.parseString(
                text,
                ConfigParseOptions.defaults()
                        .setSyntax(ConfigSyntax.CONF)
                        .setOriginDescription(ORIGIN)
                        .setIncluder(new NoIncludes()));
        // Even substitutions within the text are refused, as a few lines of them can expand to gigabytes.
        if (!config.isResolved() && text.contains("${")) {
            throw new InvalidInputException("HOCON substitutions (${...}) are not supported; write the value out");
        }
        return config.resolve(ConfigResolveOptions.noSystem());
    }

    private static JsonNode convert(ConfigValue value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        return switch (value.valueType()) {
            case OBJECT -> {
                ObjectNode object = nodes.objectNode();
                new TreeMap<>((ConfigObject) value).forEach((name, field) -> object.set(name, convert(field)));
                yield object;
            }
            case LIST ->
                nodes.arrayNode()
                        .addAll(((ConfigList) value)
                                .stream().map(Hocon::convert).toList());
            case NUMBER -> Json.number(((Number) value.unwrapped()).doubleValue());
            case BOOLEAN -> nodes.booleanNode((Boolean) value.unwrapped());
            case STRING -> nodes.textNode((String) value.unwrapped());
            case NULL -> nodes.nullNode();
        };
    }

    /** The library falls back to its own includer for each of these interfaces that is left out. */
    private static final class NoIncludes
            implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String name) {
            throw refusal();
        }

        @Override
        public ConfigObject includeFile(ConfigIncludeContext context, File file) {
            throw refusal();
        }

        @Override
        public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
            throw refusal();
        }

        @Override
        public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
            throw refusal();
        }

        private static InvalidInputException refusal() {
            return new InvalidInputException("HOCON includes are not supported; put everything in one file");
        }
    }
}
