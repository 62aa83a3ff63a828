package farthing.http.s3;

import farthing.protocols.data.Key;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys that a listing covers, and how it folds them into common prefixes. An empty delimiter folds none. */
record ListingScope(String prefix, String delimiter) {
    static ListingScope of(Query query) {
        return new ListingScope(query.keyText("prefix"), query.keyText("delimiter"));
    }

    /** The key must have the prefix. */
    @Nullable
    Key commonPrefixOf(Key key) {
        if (delimiter.isEmpty()) {
            return null;
        }
        String text = key.toString();
        int found = text.indexOf(delimiter, prefix.length());
        return found < 0 ? null : Key.of(text.substring(0, found + delimiter.length()));
    }

    /** Where to start after a key that the client named. A common prefix that does not sort after it is left out. */
    Key after(Key marker) {
        Key common = marker.startsWith(Key.of(prefix)) ? commonPrefixOf(marker) : null;
        return common == null ? marker : common.pastPrefix();
    }

    void addTo(Xml xml, Query query) {
        xml.element("Prefix", query.encode(prefix));
        if (!delimiter.isEmpty()) {
            xml.element("Delimiter", query.encode(delimiter));
        }
        if (query.isUrlEncoded()) {
            xml.element("EncodingType", "url");
        }
    }

    static void addCommonPrefixes(Xml xml, Query query, List<Key> commonPrefixes) {
        for (Key common : commonPrefixes) {
            xml.open("CommonPrefixes")
                    .element("Prefix", query.encode(common.toString()))
                    .close();
        }
    }
}
