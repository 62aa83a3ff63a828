package farthing.protocols.register;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.node.NodeId;
import java.util.Comparator;

/** Orders the writes of a key. Node, boot and sequence name the one operation that chose it. */
public record Tag(long counter, NodeId node, long boot, long sequence) implements Comparable<Tag> {
    /** Below every write. */
    public static final Tag ZERO = new Tag(0, new NodeId(0), 0, 0);

    private static final Comparator<Tag> ORDER = Comparator.comparingLong(Tag::counter)
            .thenComparing(Tag::node)
            .thenComparingLong(Tag::boot)
            .thenComparingLong(Tag::sequence);

    public static void write(RecordWriter out, Tag tag) {
        out.number(tag.counter).fixed64(tag.node.value()).number(tag.boot).number(tag.sequence);
    }

    public static Tag read(RecordReader in) {
        return new Tag(in.number(), new NodeId(in.fixed64()), in.number(), in.number());
    }

    public boolean isAbove(Tag other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(Tag other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return counter + "@" + Long.toHexString(node.value()) + "." + boot + "." + sequence;
    }
}
