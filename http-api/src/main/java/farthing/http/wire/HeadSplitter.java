package farthing.http.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.util.ByteString;

/**
 * Takes the request heads out of one connection's bytes, and gives Pekko a stand-in for each.
 *
 * <p>S3 needs heads byte for byte, but Pekko rewrites Content-Type and URIs, and hangs on some bytes in header values.
 * No byte of a client's head or chunk framing is passed on, so the two parsers cannot disagree on where a request ends.
 */
final class HeadSplitter {
    private static final int MAX_HEAD_BYTES = 32 << 10;
    private static final Pattern CHUNK_SIZE = Pattern.compile("([0-9a-fA-F]{1,15})[ \t]*(;.*)?");
    private static final ByteString LINE_END = ascii("\r\n");
    private static final ByteString LAST_CHUNK = ascii("0\r\n\r\n");

    /** Pekko fails the body that it is reading when it meets this. */
    private static final ByteString BROKEN_CHUNK = ascii("broken\r\n");

    private enum Part {
        HEAD,
        BODY,
        CHUNK_SIZE,
        CHUNK,
        CHUNK_END,
        TRAILER,
        /** The framing was broken, so nothing that follows can be trusted. */
        NOTHING
    }

    private final Consumer<RequestHead> heads;
    private final Duration headTime;
    private final StringBuilder line = new StringBuilder();
    private Part part = Part.HEAD;
    private HeadReader reader = new HeadReader();
    private int textBytes;
    private long remainingBytes;
    private OptionalLong headBeganNanos = OptionalLong.empty();

    /** Each head is handed over before its stand-in is returned. */
    HeadSplitter(Duration headTime, Consumer<RequestHead> heads) {
        this.heads = heads;
        this.headTime = headTime;
    }

    /** A head's time is checked as its pieces arrive. If none does, the connection is closed for being idle. */
    ByteString split(ByteString input, long nowNanos) {
        if (nowNanos - headBeganNanos.orElse(nowNanos) > headTime.toNanos()) {
            return giveUp(new HttpException(
                    ErrorCode.REQUEST_TIMEOUT,
                    "the URI and headers did not arrive within " + headTime.toMillis() + " ms"));
        }
        ByteString output = standInsFor(input);
        // Some clients send a spare line end after a body, which does not begin a request.
        if (part == Part.HEAD && textBytes > LINE_END.size() && headBeganNanos.isEmpty()) {
            headBeganNanos = OptionalLong.of(nowNanos);
        }
        return output;
    }

    private ByteString standInsFor(ByteString input) {
        ByteString output = ByteString.emptyByteString();
        int position = 0;
        while (position < input.size() && part != Part.NOTHING) {
            if (part == Part.BODY || part == Part.CHUNK) {
                int end = position + (int) Math.min(remainingBytes, input.size() - position);
                output = output.concat(data(input.slice(position, end)));
                position = end;
                continue;
            }
            int start = position;
            while (position < input.size() && input.apply(position) != '\n') {
                line.append((char) (input.apply(position++) & 0xFF));
            }
            boolean ended = position++ < input.size();
            textBytes += Math.min(position, input.size()) - start;
            try {
                if (textBytes > MAX_HEAD_BYTES) {
                    throw new HttpException(
                            ErrorCode.HEAD_TOO_LARGE,
                            "the URI and headers take more than " + MAX_HEAD_BYTES + " bytes");
                }
                if (ended) {
                    output = output.concat(read(takeLine()));
                }
            } catch (HttpException defect) {
                output = output.concat(giveUp(defect));
            }
        }
        return output;
    }

    /** A chunk goes on in the pieces in which it arrives, since Pekko would hold all of a large one in memory. */
    private ByteString data(ByteString piece) {
        boolean chunked = part == Part.CHUNK;
        remainingBytes -= piece.size();
        if (remainingBytes == 0) {
            enter(chunked ? Part.CHUNK_END : Part.HEAD);
        }
        return chunked
                ? ascii(Integer.toHexString(piece.size()) + "\r\n")
                        .concat(piece)
                        .concat(LINE_END)
                : piece;
    }

    private String takeLine() {
        int end = line.length();
        String text = line.substring(0, end > 0 && line.charAt(end - 1) == '\r' ? end - 1 : end);
        line.setLength(0);
        return text;
    }

    private ByteString read(String text) {
        if (part == Part.HEAD) {
            return reader.add(text) ? endHead() : ByteString.emptyByteString();
        }
        if (part == Part.CHUNK_SIZE) {
            Matcher size = CHUNK_SIZE.matcher(text);
            if (!size.matches()) {
                return breakBody();
            }
            remainingBytes = Long.parseLong(size.group(1), 16);
            enter(remainingBytes == 0 ? Part.TRAILER : Part.CHUNK);
        } else if (part == Part.CHUNK_END) {
            if (!text.isEmpty()) {
                return breakBody();
            }
            enter(Part.CHUNK_SIZE);
        } else if (text.isEmpty()) {
            enter(Part.HEAD);
            return LAST_CHUNK;
        }
        return ByteString.emptyByteString();
    }

    private ByteString endHead() {
        remainingBytes = reader.bodyLength();
        heads.accept(reader.head(null));
        ByteString standIn = ascii(reader.standIn(remainingBytes));
        reader = new HeadReader();
        if (remainingBytes == HeadReader.CHUNKED) {
            enter(Part.CHUNK_SIZE);
        } else {
            enter(remainingBytes == 0 ? Part.HEAD : Part.BODY);
        }
        return standIn;
    }

    private ByteString giveUp(HttpException defect) {
        if (part != Part.HEAD) {
            return breakBody();
        }
        enter(Part.NOTHING);
        heads.accept(reader.head(defect));
        return ascii(reader.lastStandIn());
    }

    private ByteString breakBody() {
        enter(Part.NOTHING);
        return BROKEN_CHUNK;
    }

    private void enter(Part next) {
        part = next;
        textBytes = 0;
        headBeganNanos = OptionalLong.empty();
    }

    private static ByteString ascii(String text) {
        return ByteString.fromArrayUnsafe(text.getBytes(US_ASCII));
    }
}
