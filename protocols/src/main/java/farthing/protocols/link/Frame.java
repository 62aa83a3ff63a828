package farthing.protocols.link;

import farthing.protocols.node.NodeId;
import java.nio.BufferUnderflowException;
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

    /** The most that a piece's length and flags take. */
    static final int PIECE_HEADER_BYTES = 3;

    /** A sequence number holds its sender's boot above these bits. The two parts travel apart, since each is small. */
    static final int BOOT_SHIFT = 40;

    private static final int WIRE_VERSION = 2;
    private static final int WANTS_ACK = 0x80;
    private static final int FIXED_HEADER_BYTES = 1 + 3 * Long.BYTES;
    private static final long COUNT_MASK = (1L << BOOT_SHIFT) - 1;
    private static final int FIRST = 1;
    private static final int LAST = 2;
    private static final int FLAG_BITS = 2;

    /** A stretch of a message's bytes. */
    public record Piece(ByteBuffer bytes, boolean first, boolean last) {
        private long header() {
            return (long) bytes.remaining() << FLAG_BITS | (first ? FIRST : 0) | (last ? LAST : 0);
        }
    }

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
        if (bytes.length < FIXED_HEADER_BYTES || (bytes[0] & ~WANTS_ACK & 0xFF) != WIRE_VERSION) {
            return Optional.empty();
        }
        ByteBuffer in = ByteBuffer.wrap(bytes).position(1);
        List<Piece> pieces = new ArrayList<>();
        try {
            Frame frame = new Frame(
                    in.getLong(),
                    new NodeId(in.getLong()),
                    new NodeId(in.getLong()),
                    getNumber(in) << BOOT_SHIFT | getNumber(in),
                    getNumber(in) << BOOT_SHIFT | getNumber(in),
                    (bytes[0] & WANTS_ACK) != 0,
                    pieces);
            while (in.hasRemaining()) {
                long header = getNumber(in);
                if (header >>> FLAG_BITS > in.remaining()) {
                    return Optional.empty();
                }
                int length = (int) (header >>> FLAG_BITS);
                pieces.add(new Piece(in.slice(in.position(), length), (header & FIRST) != 0, (header & LAST) != 0));
                in.position(in.position() + length);
            }
            return Optional.of(frame);
        } catch (BufferUnderflowException cutShort) {
            return Optional.empty();
        }
    }

    public byte[] encode() {
        long[] numbers = {sequence >>> BOOT_SHIFT, sequence & COUNT_MASK, ack >>> BOOT_SHIFT, ack & COUNT_MASK};
        int size = FIXED_HEADER_BYTES;
        for (long number : numbers) {
            size += sizeOf(number);
        }
        for (Piece piece : pieces) {
            size += sizeOf(piece.header()) + piece.bytes().remaining();
        }
        ByteBuffer out = ByteBuffer.allocate(size)
                .put((byte) (WIRE_VERSION | (wantsAck ? WANTS_ACK : 0)))
                .putLong(cluster)
                .putLong(from.value())
                .putLong(to.value());
        for (long number : numbers) {
            putNumber(out, number);
        }
        for (Piece piece : pieces) {
            putNumber(out, piece.header());
            out.put(piece.bytes().duplicate());
        }
        return out.array();
    }

    private static int sizeOf(long number) {
        return (Long.SIZE - Long.numberOfLeadingZeros(number | 1) + 6) / 7;
    }

    /** Seven bits a byte, lowest first. The eighth says that more follow. */
    private static void putNumber(ByteBuffer out, long number) {
        long rest = number;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.put((byte) (rest | 0x80));
        }
        out.put((byte) rest);
    }

    private static long getNumber(ByteBuffer in) {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            number |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return number;
            }
        }
    }
}
