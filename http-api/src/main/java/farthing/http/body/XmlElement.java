package farthing.http.body;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.protocols.data.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of a request's XML document. A document may have no DOCTYPE, and so no entities of its own. */
public final class XmlElement {
    public static final int MAX_DOCUMENT_BYTES = 4 << 20;

    private static final int MAX_ELEMENTS = 100_000;
    private static final int MAX_DEPTH = 8;

    private final String name;
    private final List<XmlElement> children = new ArrayList<>();
    private String text = "";

    private XmlElement(String name) {
        this.name = name;
    }

    public static XmlElement parse(Bytes document, String rootName) {
        TreeBuilder tree = new TreeBuilder();
        try {
            parser().parse(new ByteArrayInputStream(document.array()), tree);
        } catch (SAXException | IOException failure) {
            throw malformed("the body is not acceptable XML: " + failure.getMessage());
        }
        XmlElement root = tree.open.element().children.get(0);
        if (!root.name.equals(rootName)) {
            throw malformed("the document is not a " + rootName);
        }
        return root;
    }

    public static HttpException malformed(String reason) {
        return new HttpException(ErrorCode.MALFORMED_XML, reason);
    }

    public String name() {
        return name;
    }

    public List<XmlElement> children() {
        return children;
    }

    public List<XmlElement> children(String childName) {
        return children.stream().filter(child -> child.name.equals(childName)).toList();
    }

    /** The text of the only child of this name, with its white space. */
    public Optional<String> text(String childName) {
        List<XmlElement> found = children(childName);
        if (found.size() > 1 || found.stream().anyMatch(child -> !child.children.isEmpty())) {
            throw malformed("each " + name + " may have one " + childName + ", with only text in it");
        }
        return found.stream().findFirst().map(child -> child.text);
    }

    public String requiredText(String childName) {
        return text(childName)
                .filter(found -> !found.isEmpty())
                .orElseThrow(() -> malformed("each " + name + " needs its " + childName));
    }

    private static SAXParser parser() {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            return factory.newSAXParser();
        } catch (ParserConfigurationException | SAXException unsupported) {
            throw new IllegalStateException(unsupported);
        }
    }

    private static final class TreeBuilder extends DefaultHandler {
        private final Deque<XmlElement> open = new ArrayDeque<>(List.of(new XmlElement("")));
        private final StringBuilder pending = new StringBuilder();
        private int elements;

        @Override
        public void startElement(String namespace, String localName, String qualifiedName, Attributes attributes)
                throws SAXException {
            if (++elements > MAX_ELEMENTS || open.size() > MAX_DEPTH) {
                throw new SAXException("it has over " + MAX_ELEMENTS + " elements or " + MAX_DEPTH + " levels");
            }
            XmlElement element = new XmlElement(localName);
            open.element().children.add(element);
            open.push(element);
            pending.setLength(0);
        }

        @Override
        public void characters(char[] characters, int start, int length) {
            pending.append(characters, start, length);
        }

        @Override
        public void endElement(String namespace, String localName, String qualifiedName) {
            open.pop().text = pending.toString();
            pending.setLength(0);
        }
    }
}
