package farthing.http.s3;

import farthing.http.body.Checksum;
import farthing.http.body.ChecksumScheme;
import farthing.http.wire.Response;
import farthing.protocols.upload.Description;
import java.util.ArrayDeque;
import java.util.Deque;

/** Writes one XML document, in which any text stays text. */
final class Xml {
    static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    static final String CONTENT_TYPE = "application/xml";

    private static final String NAMESPACE = " xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"";
    private static final int REPLACEMENT_CHARACTER = 0xFFFD;

    private final StringBuilder text = new StringBuilder(DECLARATION);
    private final Deque<String> open = new ArrayDeque<>();

    private final boolean exact;

    private Xml(String root, String attributes, boolean exact) {
        this.exact = exact;
        text.append('<').append(root).append(attributes).append('>');
        open.push(root);
    }

    /** Characters that XML 1.0 cannot hold are replaced. */
    static Xml result(String root) {
        return new Xml(root, NAMESPACE, false);
    }

    /**
     * A key is never altered to fit, since the client would then act on another. As in S3, a character that XML 1.0
     * cannot hold becomes a reference: the syntax error makes rclone ask again with encoding-type=url.
     */
    static Xml listing(String root) {
        return new Xml(root, NAMESPACE, true);
    }

    static Xml error() {
        return new Xml("Error", "", false);
    }

    Xml open(String name) {
        text.append('<').append(name).append('>');
        open.push(name);
        return this;
    }

    Xml close() {
        text.append("</").append(open.pop()).append('>');
        return this;
    }

    Xml element(String name, Object value) {
        open(name);
        value.toString().codePoints().forEach(character -> {
            switch (character) {
                case '&' -> text.append("&amp;");
                case '<' -> text.append("&lt;");
                case '>' -> text.append("&gt;");
                case '"' -> text.append("&quot;");
                case '\t', '\n', '\r', 0x85, 0x2028 ->
                    text.append("&#").append(character).append(';');
                default -> append(character);
            }
        });
        return close();
    }

    Xml etag(String unquoted) {
        return element("ETag", '"' + unquoted + '"');
    }

    Xml person(String role, String name) {
        return open(role).element("ID", name).element("DisplayName", name).close();
    }

    Xml checksum(Checksum checksum) {
        return element(checksum.algorithm().element(), checksum.value());
    }

    Xml scheme(ChecksumScheme scheme) {
        return element("ChecksumAlgorithm", scheme.algorithm()).element("ChecksumType", scheme.type());
    }

    Xml description(Description description) {
        element("LastModified", Dates.forDocument(description.modifiedMillis())).etag(description.etag());
        Checksum.in(description.headers()).ifPresent(this::checksum);
        return this;
    }

    Response response(int status) {
        while (!open.isEmpty()) {
            close();
        }
        return Response.text(status, CONTENT_TYPE, text.append('\n').toString());
    }

    private void append(int character) {
        if (isAllowed(character)) {
            text.appendCodePoint(character);
        } else if (exact) {
            text.append("&#x").append(Integer.toHexString(character)).append(';');
        } else {
            text.appendCodePoint(REPLACEMENT_CHARACTER);
        }
    }

    private static boolean isAllowed(int character) {
        if (character < ' ') {
            return character == '\t' || character == '\n' || character == '\r';
        }
        return character < 0xD800 || (character >= 0xE000 && character <= 0xFFFD) || character >= 0x10000;
    }
}
