package farthing.protocols.link;

import farthing.protocols.node.NodeId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One batch on the wire. Its body is a run of pieces, each a whole message or a part of a large one.
 *
 * @param cluster {@link #ANYONE} between nodes that do not share a cluster yet
 * @param to the recipient's id, so that a new node at an old address takes nothing meant for the old one
 * @param ack the last frame that the sender has had from the recipient
 * @param wantsAck whether the sender's window is closing
 */
public record Frame(
        long cluster, NodeId from, NodeId to, long sequence, long ack, boolean wantsAck, List<Piece> pieces) {
    public static final long ANYONE = 0;

    /** Leaves room for the transport's own headers within its 256 KiB. */
    static final int MAX_BODY_BYTES = 240 << 10;

    static final int PIECE_HEADER_BYTES = Integer.BYTES;

    private static final byte WIRE_VERSION = 1;
    private static final int HEADER_BYTES = 2 + 5 * Long.BYTES;
    private static final int FIRST = 1 << 30;
    private static final int LAST = 1 << 29;

    /** A stretch of a message's bytes. */
    public record Piece(ByteBuffer bytes, boolean first, boolean last) {}

    /** One small message for whichever node is at an address. */
    public static Frame toStranger(NodeId from, byte[] message) {
        return new Frame(
                ANYONE,
                from,
                new NodeId(ANYONE),
                0,
                0,
                false,
                List.of(new Piece(ByteBuffer.wrap(message), true, true)));
    }

    /** Empty if these bytes are not a frame of this release's. */
    public static Optional<Frame> decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < HEADER_BYTES || in.get() != WIRE_VERSION) {
            return Optional.empty();
        }
        List<Piece> pieces = new ArrayList<>();
        Frame frame = new Frame(
                in.getLong(),
                new NodeId(in.getLong()),
                new NodeId(in.getLong()),
                in.getLong(),
                in.getLong(),
                in.get() != 0,
                pieces);
        while (in.remaining() >= PIECE_HEADER_BYTES) {
            int header = in.getInt();
            int length = header & (LAST - 1);
            if (length > in.remaining()) {
                return Optional.empty();
            }
            pieces.add(new Piece(in.slice(in.position(), length), (header & FIRST) != 0, (header & LAST) != 0));
            in.position(in.position() + length);
        }
        return Optional.of(frame);
    }

    public byte[] encode() {
        int size = HEADER_BYTES;
        for (Piece piece : pieces) {
            size += PIECE_HEADER_BYTES + piece.bytes().remaining();
        }
        ByteBuffer out = ByteBuffer.allocate(size)
                .put(WIRE_VERSION)
                .putLong(cluster)
                .putLong(from.value())
                .putLong(to.value())
                .putLong(sequence)
                .putLong(ack)
                .put((byte) (wantsAck ? 1 : 0));
        for (Piece piece : pieces) {
            out.putInt(piece.bytes().remaining() | (piece.first() ? FIRST : 0) | (piece.last() ? LAST : 0));
            out.put(piece.bytes().duplicate());
        }
        return out.array();
    }
}
