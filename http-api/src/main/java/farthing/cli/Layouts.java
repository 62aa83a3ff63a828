package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Fields;
import farthing.json.LayoutJson;
import farthing.protocols.layout.Layout;

/** Reads layouts from a node's answers, and words them. */
final class Layouts {
    private Layouts() {}

    static Layout of(JsonNode owner) {
        return LayoutJson.readReported(Fields.of(owner.path("layout"), "the layout in the node's answer"));
    }

    static String shortName(Layout layout) {
        if (layout instanceof Layout.Eventual eventual) {
            return "Eventual(" + eventual.copies() + " of " + layout.size() + ")";
        }
        return layout instanceof Layout.Cas cas
                ? "CAS(" + cas.size() + ", " + cas.k() + ")"
                : "ABD(" + layout.size() + ")";
    }

    static String describe(Layout layout) {
        if (layout instanceof Layout.Eventual eventual) {
            return "Eventual; each object at " + eventual.copies() + " or more of " + layout.size() + " sites";
        }
        if (layout instanceof Layout.Cas cas) {
            return "CAS(" + cas.size() + ", " + cas.k() + "), " + (cas.k() > 1 ? "erasure-coded" : "replicated")
                    + "; quorums: query " + cas.query() + ", prewrite " + cas.prewrite() + ", finalize "
                    + cas.finalizing() + ", fetch " + cas.fetch();
        }
        return "ABD(" + layout.size() + "), replicated; quorums: read " + layout.queryQuorum() + ", write "
                + layout.settleQuorum();
    }
}
