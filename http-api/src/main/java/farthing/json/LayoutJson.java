package farthing.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.layout.Layout;
import java.util.List;

/** A layout, as a policy pins it and as reports show it. */
public final class LayoutJson {
    private LayoutJson() {}

    /** A quorum size that is left out becomes the balanced one, or larger where a given size needs that to be safe. */
    public static Layout read(Fields fields) {
        boolean coded = fields.oneOf("protocol", "abd", "cas").equals("cas");
        List<String> sites = fields.texts("sites");
        if (sites.isEmpty() || sites.size() > Layout.MAX_SITES) {
            throw fields.invalid("sites", "must name from 1 to " + Layout.MAX_SITES + " sites");
        }
        Layout layout = coded ? readCas(fields, sites) : readAbd(fields, sites);
        layout.requireSafe();
        return layout;
    }

    /** Reads what {@link #write} gave, which may be a layout that no policy can pin. */
    public static Layout readReported(Fields fields) {
        return fields.text("protocol").equals("eventual")
                ? new Layout.Eventual(fields.texts("sites"), fields.integer("copies", 1, Layout.MAX_SITES), 0)
                : read(fields);
    }

    public static ObjectNode write(Layout layout) {
        if (layout instanceof Layout.Eventual eventual) {
            ObjectNode json = Json.object().put("protocol", "eventual");
            json.set("sites", Json.array(layout.sites()));
            return json.put("copies", eventual.copies());
        }
        ObjectNode json = Json.object().put("protocol", layout instanceof Layout.Cas ? "cas" : "abd");
        json.set("sites", Json.array(layout.sites()));
        if (layout instanceof Layout.Cas cas) {
            return json.put("k", cas.k())
                    .put("query", cas.query())
                    .put("prewrite", cas.prewrite())
                    .put("finalize", cas.finalizing())
                    .put("fetch", cas.fetch());
        }
        return json.put("read", layout.queryQuorum()).put("write", layout.settleQuorum());
    }

    private static Layout readAbd(Fields fields, List<String> sites) {
        fields.allowOnly("protocol", "sites", "read", "write");
        Sizes sizes = new Sizes(fields, sites.size());
        int overlap = sites.size() + 1;
        return new Layout.Abd(
                sites, sizes.balanced("read", "write", overlap), sizes.balanced("write", "read", overlap));
    }

    private static Layout readCas(Fields fields, List<String> sites) {
        fields.allowOnly("protocol", "sites", "k", "query", "prewrite", "finalize", "fetch");
        Sizes sizes = new Sizes(fields, sites.size());
        int k = fields.integer("k", 1, sites.size());
        int overlap = sites.size() + 1;
        int codedOverlap = sites.size() + k;
        return new Layout.Cas(
                sites,
                k,
                Math.max(sizes.balanced("query", "finalize", overlap), sizes.balanced("query", "fetch", overlap)),
                sizes.balanced("prewrite", "fetch", codedOverlap),
                sizes.balanced("finalize", "query", overlap),
                Math.max(sizes.balanced("fetch", "prewrite", codedOverlap), sizes.balanced("fetch", "query", overlap)));
    }

    private record Sizes(Fields fields, int sites) {
        /** The size as given; else half of what it must add up to with its partner, or the rest if that is more. */
        int balanced(String name, String partner, int sum) {
            if (fields.has(name)) {
                return fields.integer(name, 1, sites);
            }
            int half = (sum + 1) / 2;
            int rest = fields.has(partner) ? sum - fields.integer(partner, 1, sites) : half;
            return Math.min(sites, Math.max(half, rest));
        }
    }
}
