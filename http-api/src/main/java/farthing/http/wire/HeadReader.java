package farthing.http.wire;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Builds one request's head from its lines, and checks all that decides where the request ends. */
final class HeadReader {
    static final long CHUNKED = -1;

    private static final int MAX_HEADERS = 512;
    private static final Pattern LENGTH = Pattern.compile("[0-9]{1,18}");
    private static final Pattern SCHEME_AND_HOST = Pattern.compile("(?i)https?://[^/?]*/?");

    private final Map<String, String> headers = new HashMap<>();
    private String method = "";
    private String target = "/";
    private String version = "HTTP/1.1";
    private int headerCount;

    /** Returns whether the line ended the head. */
    boolean add(String line) {
        if (line.isEmpty()) {
            return !method.isEmpty();
        }
        for (int index = 0; index < line.length(); index++) {
            char next = line.charAt(index);
            if ((next < ' ' && next != '\t') || next == 0x7F) {
                throw malformed("the request's head holds a control character");
            }
        }
        if (method.isEmpty()) {
            readRequestLine(line);
        } else {
            readHeader(line);
        }
        return false;
    }

    /** The body's length in bytes, or {@link #CHUNKED}. */
    long bodyLength() {
        String length = headers.get("content-length");
        String coding = headers.get("transfer-encoding");
        if (coding == null) {
            if (length != null && !LENGTH.matcher(length).matches()) {
                throw malformed("Content-Length is not one whole number");
            }
            return length == null ? 0 : Long.parseLong(length);
        }
        if (length != null || !version.equals("HTTP/1.1")) {
            throw malformed("Transfer-Encoding needs HTTP/1.1 and no Content-Length");
        }
        if (!coding.equalsIgnoreCase("chunked")) {
            throw new HttpException(ErrorCode.NOT_IMPLEMENTED, "the only Transfer-Encoding implemented is chunked");
        }
        return CHUNKED;
    }

    RequestHead head(@Nullable HttpException defect) {
        int mark = target.indexOf('?');
        return mark < 0
                ? new RequestHead(method, target, "", headers, defect)
                : new RequestHead(method, target.substring(0, mark), target.substring(mark + 1), headers, defect);
    }

    /** A head with only what Pekko needs to frame this request and its response. */
    String standIn(long bodyLength) {
        StringBuilder text = standInStart();
        String connection = headers.getOrDefault("connection", "").toLowerCase(Locale.ROOT);
        if (connection.contains("close")) {
            text.append("Connection: close\r\n");
        } else if (connection.contains("keep-alive")) {
            text.append("Connection: Keep-Alive\r\n");
        }
        boolean expects = version.equals("HTTP/1.1") && "100-continue".equalsIgnoreCase(headers.get("expect"));
        if (expects) {
            text.append("Expect: 100-continue\r\n");
        }
        if (bodyLength == CHUNKED) {
            text.append("Transfer-Encoding: chunked\r\n");
        } else if (bodyLength > 0) {
            text.append("Content-Length: ").append(bodyLength).append("\r\n");
        } else if (expects && method.equals("PUT")) {
            // Pekko sends no 100 for a length of zero, which stalls some clients. For a body of no chunks it does.
            text.append("Transfer-Encoding: chunked\r\n\r\n0\r\n");
        }
        return text.append("\r\n").toString();
    }

    /** The stand-in for a request after which the connection cannot go on. */
    String lastStandIn() {
        return standInStart().append("Connection: close\r\n\r\n").toString();
    }

    private StringBuilder standInStart() {
        return new StringBuilder(128)
                .append(method.equals("HEAD") ? "HEAD / " : "PUT / ")
                .append(version)
                .append("\r\nHost: node\r\n");
    }

    private void readRequestLine(String line) {
        String[] words = line.split(" ", -1);
        if (words.length != 3 || !isToken(words[0]) || !(words[2].equals("HTTP/1.1") || words[2].equals("HTTP/1.0"))) {
            throw malformed("the first line is not a method, a URI without spaces, and HTTP/1.1 or HTTP/1.0");
        }
        method = words[0];
        version = words[2];
        if (words[1].startsWith("/")) {
            target = words[1];
            return;
        }
        Matcher absolute = SCHEME_AND_HOST.matcher(words[1]);
        if (!absolute.lookingAt()) {
            throw new HttpException(ErrorCode.INVALID_URI, "the URI does not start with a slash");
        }
        target = "/" + words[1].substring(absolute.end());
    }

    private void readHeader(String line) {
        int colon = line.indexOf(':');
        String name = line.substring(0, Math.max(colon, 0));
        if (!isToken(name)) {
            throw malformed("a header does not start with a name and a colon");
        }
        if (++headerCount > MAX_HEADERS) {
            throw new HttpException(ErrorCode.HEAD_TOO_LARGE, "a request has at most " + MAX_HEADERS + " headers");
        }
        headers.merge(name.toLowerCase(Locale.ROOT), line.substring(colon + 1).trim(), (old, more) -> old + "," + more);
    }

    private static boolean isToken(String text) {
        for (int index = 0; index < text.length(); index++) {
            char next = text.charAt(index);
            if (next >= 0x7F || !(Character.isLetterOrDigit(next) || "-_.!#$%&'*+^`|~".indexOf(next) >= 0)) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private static HttpException malformed(String reason) {
        return new HttpException(ErrorCode.BAD_REQUEST, reason);
    }
}
