package farthing.persistence.format;

import farthing.protocols.data.Key;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.NodeId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.util.List;
import java.util.Map;

/** The stored form of node ids, layouts and views. The numbers that tell kinds apart are part of the format. */
public final class ViewFormats {
    private static final int ABD = 1;
    private static final int CAS = 2;
    private static final int EVENTUAL = 3;
    private static final int STABLE = 1;
    private static final int MOVING = 2;
    private static final int CLOSED = 3;
    private static final int GONE = 4;

    private ViewFormats() {}

    public static void writeNode(RecordWriter out, NodeId node) {
        out.fixed64(node.value());
    }

    public static NodeId readNode(RecordReader in) {
        return new NodeId(in.fixed64());
    }

    public static void writeView(RecordWriter out, View view) {
        int kind = view instanceof View.Stable
                ? STABLE
                : view instanceof View.Moving ? MOVING : view instanceof View.Closed ? CLOSED : GONE;
        out.number(kind).number(view.epoch());
        view.placements().forEach(placement -> writePlacement(out, placement));
    }

    public static View readView(RecordReader in) {
        int kind = in.integer();
        long epoch = in.number();
        return switch (kind) {
            case STABLE -> new View.Stable(epoch, readPlacement(in));
            case MOVING -> new View.Moving(epoch, readPlacement(in), readPlacement(in));
            case CLOSED -> new View.Closed(epoch, readPlacement(in));
            case GONE -> new View.Gone();
            default -> throw unknown("view", kind);
        };
    }

    static void writeKey(RecordWriter out, Key key) {
        out.bytes(key.bytes());
    }

    static Key readKey(RecordReader in) {
        return new Key(in.bytes());
    }

    static void writeLayout(RecordWriter out, Layout layout) {
        out.list(layout.sites(), RecordWriter::text);
        if (layout instanceof Layout.Abd abd) {
            out.number(ABD).number(abd.read()).number(abd.write());
        } else if (layout instanceof Layout.Cas cas) {
            out.number(CAS)
                    .number(cas.k())
                    .number(cas.query())
                    .number(cas.prewrite())
                    .number(cas.finalizing())
                    .number(cas.fetch());
        } else if (layout instanceof Layout.Eventual eventual) {
            out.number(EVENTUAL).number(eventual.copies()).number(eventual.abandoned());
        }
    }

    static Layout readLayout(RecordReader in) {
        List<String> sites = in.list(RecordReader::text);
        int kind = in.integer();
        return switch (kind) {
            case ABD -> new Layout.Abd(sites, in.integer(), in.integer());
            case CAS -> new Layout.Cas(sites, in.integer(), in.integer(), in.integer(), in.integer(), in.integer());
            case EVENTUAL -> new Layout.Eventual(sites, in.integer(), in.integer());
            default -> throw unknown("layout", kind);
        };
    }

    static void writeOverrides(RecordWriter out, Map<Key, Quorums> overrides) {
        out.map(
                overrides,
                ViewFormats::writeKey,
                (to, quorums) -> to.number(quorums.read()).number(quorums.write()));
    }

    static Map<Key, Quorums> readOverrides(RecordReader in) {
        return in.map(ViewFormats::readKey, from -> new Quorums(from.integer(), from.integer()));
    }

    static StorageException unknown(String what, int kind) {
        return StorageException.failed(
                "a stored " + what + " is of kind " + kind + ", which this release does not know");
    }

    private static void writePlacement(RecordWriter out, Placement placement) {
        out.number(placement.store())
                .with(placement.layout(), ViewFormats::writeLayout)
                .list(placement.nodes(), ViewFormats::writeNode)
                .with(placement.overrides(), ViewFormats::writeOverrides);
    }

    private static Placement readPlacement(RecordReader in) {
        return new Placement(in.number(), readLayout(in), in.list(ViewFormats::readNode), readOverrides(in));
    }
}
