package farthing.http.s3;

import farthing.http.body.Checksum;
import farthing.http.body.ChecksumScheme;
import farthing.http.wire.Response;
import farthing.protocols.upload.Description;
import java.util.ArrayDeque;
import java.util.Deque;

/** Writes one XML document, which is well formed whatever text goes into it. */
final class Xml {
    static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    static final String CONTENT_TYPE = "application/xml";

    private static final int REPLACEMENT_CHARACTER = 0xFFFD;

    private final StringBuilder text = new StringBuilder(DECLARATION);
    private final Deque<String> open = new ArrayDeque<>();

    private Xml(String root, String attributes) {
        text.append('<').append(root).append(attributes).append('>');
        open.push(root);
    }

    static Xml result(String root) {
        return new Xml(root, " xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"");
    }

    static Xml error() {
        return new Xml("Error", "");
    }

    /** XML 1.0 has no way at all to write most control characters. */
    static boolean canHold(String value) {
        return value.codePoints().allMatch(Xml::isAllowed);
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

    /** Characters that XML cannot hold are replaced, so ask {@link #canHold} where the text must be exact. */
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
                default -> text.appendCodePoint(isAllowed(character) ? character : REPLACEMENT_CHARACTER);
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

    private static boolean isAllowed(int character) {
        if (character < ' ') {
            return character == '\t' || character == '\n' || character == '\r';
        }
        return character < 0xD800 || (character >= 0xE000 && character <= 0xFFFD) || character >= 0x10000;
    }
}
