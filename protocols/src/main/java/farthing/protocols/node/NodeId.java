package farthing.protocols.node;

import java.util.HexFormat;
import java.util.Optional;

/** A node's identity. It is made with the data folder, so a node with an empty disk is a new node. */
public record NodeId(long value) implements Comparable<NodeId> {
    public static Optional<NodeId> parse(String text) {
        return text.matches("[0-9a-fA-F]{16}")
                ? Optional.of(new NodeId(HexFormat.fromHexDigitsToLong(text)))
                : Optional.empty();
    }

    @Override
    public int compareTo(NodeId other) {
        return Long.compareUnsigned(value, other.value);
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(value);
    }
}
