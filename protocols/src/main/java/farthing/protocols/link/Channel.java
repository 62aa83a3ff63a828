package farthing.protocols.link;

import farthing.protocols.node.NodeId;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Both directions between this node and one peer. It batches messages into frames and bounds what is in flight, because
 * the transport drops whatever overflows its queue. Nothing is sent twice: the protocols above repeat what matters.
 */
public final class Channel {
    public static final int MAX_MESSAGE_BYTES = 16 << 20;

    static final int MAX_FRAMES_IN_FLIGHT = 1_024;
    static final long MAX_BYTES_IN_FLIGHT = 16 << 20;
    static final long MAX_QUEUED_BYTES = 32 << 20;
    static final long MAX_QUEUED_MILLIS = 10_000;

    /** What a queued message costs beyond its bytes, which also bounds how many there are. */
    private static final long QUEUE_ENTRY_BYTES = 128;

    private record Queued(ByteBuffer rest, Charge charge, boolean urgent, long since) {}

    private record Cargo(Frame.Piece piece, Charge charge) {}

    private record InFlight(long sequence, int bytes) {}

    private final long cluster;
    private final NodeId self;
    private final NodeId peer;
    private final Envelope envelope;
    private final ObjLongConsumer<Charge> meter;
    private final Deque<Queued> queue = new ArrayDeque<>();
    private final Deque<InFlight> inFlight = new ArrayDeque<>();
    private final List<ByteBuffer> partlyReceived = new ArrayList<>();
    private @Nullable Queued partlySent;
    private long queuedBytes;
    private long bytesInFlight;
    private long sent;
    private long received;
    private long handshakeDue = Long.MIN_VALUE;
    private boolean owesFrame;

    /** The meter is told of every byte that is handed to the transport, and of the envelopes around them. */
    public Channel(
            long cluster, NodeId self, long boot, NodeId peer, Envelope envelope, ObjLongConsumer<Charge> meter) {
        this.envelope = envelope;
        this.meter = meter;
        this.cluster = cluster;
        this.self = self;
        this.peer = peer;
        this.sent = boot << Frame.BOOT_SHIFT;
    }

    /** Queues a message, or drops it if there is no room. Urgent ones, which must be small and few, go first and even through a closed window. */
    public void offer(byte[] message, Charge charge, boolean urgent, long now) {
        if (now >= handshakeDue) {
            handshakeDue = now + Envelope.HANDSHAKE_MILLIS;
            meter.accept(Charge.CLUSTER, envelope.handshakeBytes());
        }
        long cost = message.length + QUEUE_ENTRY_BYTES;
        long room = MAX_QUEUED_BYTES + (urgent ? Frame.MAX_BODY_BYTES : 0) - queuedBytes;
        if (message.length <= MAX_MESSAGE_BYTES && cost <= room) {
            queuedBytes += cost;
            Queued entry = new Queued(ByteBuffer.wrap(message), charge, urgent, now);
            if (urgent) {
                queue.addFirst(entry);
            } else {
                queue.addLast(entry);
            }
        }
    }

    /** For every second. Drops what has waited too long. If the window is closed, the next flush asks whether it may open. */
    public void tick(long now) {
        meter.accept(Charge.CLUSTER, envelope.advertisementBytesPerSecond());
        queue.removeIf(entry -> now - entry.since() > MAX_QUEUED_MILLIS);
        queuedBytes = queue.stream()
                .mapToLong(entry -> entry.rest().remaining() + QUEUE_ENTRY_BYTES)
                .sum();
        owesFrame |= !isWindowOpen();
    }

    /** Hands over the frames that may go now. */
    public void flush(Consumer<byte[]> transport) {
        while (isWindowOpen() && (partlySent != null || !queue.isEmpty())) {
            byte[] frame = frame(fill());
            inFlight.add(new InFlight(sent, frame.length));
            bytesInFlight += frame.length;
            transport.accept(frame);
        }
        // A peer that has come back knowing nobody acknowledges nothing until a ping has introduced this node.
        while (!queue.isEmpty() && queue.element().urgent()) {
            Queued urgent = dequeue();
            transport.accept(frame(List.of(new Cargo(new Frame.Piece(urgent.rest(), true, true), urgent.charge()))));
        }
        if (owesFrame) {
            transport.accept(frame(List.of()));
        }
    }

    /** Hands over the messages that the frame completes. Call {@link #flush} afterwards. */
    public void receive(Frame frame, Consumer<ByteBuffer> messages) {
        // An acknowledgement covers lost frames too: it says that they are no longer in flight.
        while (!inFlight.isEmpty() && inFlight.element().sequence() <= frame.ack()) {
            bytesInFlight -= inFlight.remove().bytes();
        }
        if (frame.sequence() != received + (frame.pieces().isEmpty() ? 0 : 1)) {
            partlyReceived.clear();
        }
        // Only news is acknowledged, or two full windows would keep each other talking.
        owesFrame |= frame.wantsAck() && frame.sequence() != received;
        received = frame.sequence();
        frame.pieces().forEach(piece -> take(piece, messages));
    }

    private void take(Frame.Piece piece, Consumer<ByteBuffer> messages) {
        ByteBuffer bytes = piece.bytes();
        if (piece.first() && piece.last()) {
            messages.accept(bytes);
            return;
        }
        if (piece.first()) {
            partlyReceived.clear();
        } else if (partlyReceived.isEmpty()) {
            return;
        }
        partlyReceived.add(bytes);
        int size = partlyReceived.stream().mapToInt(ByteBuffer::remaining).sum();
        if (size > MAX_MESSAGE_BYTES) {
            partlyReceived.clear();
        } else if (piece.last()) {
            ByteBuffer whole = ByteBuffer.allocate(size);
            partlyReceived.forEach(whole::put);
            partlyReceived.clear();
            messages.accept(whole.flip());
        }
    }

    private List<Cargo> fill() {
        List<Cargo> pieces = new ArrayList<>();
        int room = Frame.MAX_BODY_BYTES;
        while (room > Frame.PIECE_HEADER_BYTES && (partlySent != null || !queue.isEmpty())) {
            boolean first = partlySent == null;
            Queued message = partlySent == null ? dequeue() : partlySent;
            ByteBuffer rest = message.rest();
            int length = Math.min(rest.remaining(), room - Frame.PIECE_HEADER_BYTES);
            pieces.add(new Cargo(
                    new Frame.Piece(rest.slice(rest.position(), length), first, length == rest.remaining()),
                    message.charge()));
            rest.position(rest.position() + length);
            partlySent = rest.hasRemaining() ? message : null;
            room -= Frame.PIECE_HEADER_BYTES + length;
        }
        return pieces;
    }

    private Queued dequeue() {
        Queued message = queue.remove();
        queuedBytes -= message.rest().remaining() + QUEUE_ENTRY_BYTES;
        return message;
    }

    /** A frame without pieces repeats the last sequence number. */
    private byte[] frame(List<Cargo> cargo) {
        List<Frame.Piece> pieces = cargo.stream().map(Cargo::piece).toList();
        owesFrame = false;
        sent += pieces.isEmpty() ? 0 : 1;
        boolean filling = inFlight.size() >= MAX_FRAMES_IN_FLIGHT / 4 || bytesInFlight >= MAX_BYTES_IN_FLIGHT / 4;
        byte[] frame = new Frame(cluster, self, peer, sent, received, filling, pieces).encode();
        charge(cargo, frame.length + envelope.frameBytes());
        return frame;
    }

    /** A frame's messages share its headers evenly. */
    private void charge(List<Cargo> cargo, int wireBytes) {
        int headers = wireBytes
                - cargo.stream()
                        .mapToInt(each -> each.piece().bytes().remaining())
                        .sum();
        if (cargo.isEmpty()) {
            meter.accept(Charge.CLUSTER, headers);
        }
        for (int index = 0; index < cargo.size(); index++) {
            int share = headers / (cargo.size() - index);
            headers -= share;
            meter.accept(
                    cargo.get(index).charge(),
                    (long) cargo.get(index).piece().bytes().remaining() + share);
        }
    }

    private boolean isWindowOpen() {
        return inFlight.size() < MAX_FRAMES_IN_FLIGHT && bytesInFlight < MAX_BYTES_IN_FLIGHT;
    }
}
