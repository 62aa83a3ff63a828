package farthing.actors.api;

import farthing.protocols.upload.Description;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/**
 * Bytes on their way in. If the stream fails or the description throws, nothing becomes visible, and the stage of the
 * upload fails with that exception.
 *
 * @param bytes run at most once, after the checks that need no body, and cancelled if storing fails
 * @param headers those of the description that are known before the first byte
 * @param description asked for once, after the last byte
 */
public record Body(Source<ByteString, ?> bytes, Map<String, String> headers, Supplier<Description> description) {}
