package farthing.protocols.link;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Purpose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChannelTest {
    private static final NodeId A = new NodeId(1);
    private static final NodeId B = new NodeId(2);

    private final Map<Charge, Long> metered = new HashMap<>();
    private final Channel sender =
            new Channel(7, A, 1, B, Envelope.PLAIN, (charge, bytes) -> metered.merge(charge, bytes, Long::sum));
    private Channel receiver =
            new Channel(7, B, 1, A, Envelope.PLAIN, (charge, bytes) -> metered.merge(charge, bytes, Long::sum));
    private final List<Bytes> arrived = new ArrayList<>();

    @Test
    void everyByteOfEveryFrameGoesOnSomeLineOfTheBill() {
        Charge small = new Charge(1, Purpose.CLIENT);
        Charge large = new Charge(2, Purpose.MOVE);
        sender.offer(new byte[100], small, false, 0);
        sender.offer(new byte[500_000], large, false, 0);
        List<byte[]> frames = new ArrayList<>();

        sender.flush(frames::add);

        assertThat(metered.get(small) + metered.get(large))
                .isEqualTo(frames.stream()
                        .mapToLong(frame -> frame.length + Envelope.PLAIN.frameBytes())
                        .sum());
        assertThat(metered.get(small)).isBetween(101L, 200L);
    }

    @Test
    void theTransportsHandshakesGoOnTheClustersLine() {
        for (long now = 0; now < 2 * Envelope.HANDSHAKE_MILLIS; now += 100) {
            sender.offer(new byte[1], new Charge(1, Purpose.CLIENT), false, now);
        }

        assertThat(metered).containsEntry(Charge.CLUSTER, 2L * Envelope.PLAIN.handshakeBytes());
    }

    @Test
    void smallMessagesShareAFrameAndUrgentOnesGoFirst() {
        sender.offer(message(10, 1), Charge.CLUSTER, false, 0);
        sender.offer(message(20, 2), Charge.CLUSTER, false, 0);
        sender.offer(message(5, 3), Charge.CLUSTER, true, 0);

        List<byte[]> frames = flush(sender);
        frames.forEach(this::deliver);

        assertThat(frames).hasSize(1);
        assertThat(arrived)
                .containsExactly(Bytes.wrap(message(5, 3)), Bytes.wrap(message(10, 1)), Bytes.wrap(message(20, 2)));
    }

    @Test
    void aLargeMessageTravelsInFramesThatTheTransportTakes() {
        sender.offer(message(3 << 20, 1), Charge.CLUSTER, false, 0);

        List<byte[]> frames = flush(sender);
        frames.forEach(this::deliver);

        assertThat(frames).allMatch(frame -> frame.length < 250 << 10);
        assertThat(arrived).containsExactly(Bytes.wrap(message(3 << 20, 1)));
    }

    @Test
    void whicheverFrameIsLostNoMessageArrivesAltered() {
        List<Bytes> sent = IntStream.range(0, 4)
                .mapToObj(seed -> Bytes.wrap(message(400_000, seed)))
                .toList();
        sent.forEach(message -> sender.offer(message.array(), Charge.CLUSTER, false, 0));
        List<byte[]> frames = flush(sender);

        for (int lost = 0; lost < frames.size(); lost++) {
            receiver =
                    new Channel(7, B, 1, A, Envelope.PLAIN, (charge, bytes) -> metered.merge(charge, bytes, Long::sum));
            arrived.clear();
            List<byte[]> others = new ArrayList<>(frames);
            others.remove(lost);
            others.forEach(this::deliver);

            assertThat(arrived).isSubsetOf(sent).hasSizeBetween(2, 3);
        }
    }

    @Test
    void aBurstFarBeyondTheWindowArrivesWholeThroughAcknowledgements() {
        int mostInFlight = 0;
        List<byte[]> inFlight = new ArrayList<>();
        for (int index = 0; index < 50_000; index++) {
            sender.offer(message(8, index), Charge.CLUSTER, false, 0);
            inFlight.addAll(flush(sender));
        }
        while (!inFlight.isEmpty()) {
            mostInFlight = Math.max(mostInFlight, inFlight.size());
            inFlight.forEach(this::deliver);
            acknowledge();
            inFlight = flush(sender);
        }

        assertThat(mostInFlight).isEqualTo(Channel.MAX_FRAMES_IN_FLIGHT);
        assertThat(arrived).hasSize(50_000);
    }

    @Test
    void aSilentPeerCostsBoundedMemoryAndIsReachedAgainAfterItRestarts() {
        long sentBytes = 0;
        byte[] megabyte = message(1 << 20, 0);
        for (int index = 0; index < 200; index++) {
            sender.offer(megabyte, Charge.CLUSTER, false, 0);
            sentBytes += flush(sender).stream().mapToLong(frame -> frame.length).sum();
        }
        assertThat(sentBytes).isLessThan(Channel.MAX_BYTES_IN_FLIGHT + (256 << 10));

        receiver = new Channel(7, B, 2, A, Envelope.PLAIN, (charge, bytes) -> metered.merge(charge, bytes, Long::sum));
        sender.tick(Channel.MAX_QUEUED_MILLIS + 1);
        sender.offer(message(4, 9), Charge.CLUSTER, false, Channel.MAX_QUEUED_MILLIS + 1);
        flush(sender).forEach(this::deliver);
        acknowledge();
        flush(sender).forEach(this::deliver);

        assertThat(arrived).containsExactly(Bytes.wrap(message(4, 9)));
    }

    @Test
    void anUrgentMessagePassesAClosedWindowWithoutSpoilingTheOneItInterrupts() {
        List<byte[]> frames = new ArrayList<>();
        for (int index = 0; index < 2; index++) {
            sender.offer(message(10 << 20, index), Charge.CLUSTER, false, 0);
            frames.addAll(flush(sender));
        }
        sender.offer(message(4, 9), Charge.CLUSTER, true, 0);
        frames.addAll(flush(sender));
        frames.forEach(this::deliver);
        assertThat(arrived).extracting(Bytes::size).containsExactly(10 << 20, 4);

        acknowledge();
        flush(sender).forEach(this::deliver);
        assertThat(arrived).last().isEqualTo(Bytes.wrap(message(10 << 20, 1)));
    }

    @Test
    void bytesThatAreNoFrameAreRefused() {
        sender.offer(message(100, 1), Charge.CLUSTER, false, 0);
        byte[] frame = flush(sender).get(0);

        assertThat(Frame.decode(Arrays.copyOf(frame, frame.length - 1))).isEmpty();
        assertThat(Frame.decode(new byte[3])).isEmpty();
        assertThat(Frame.decode(new byte[64])).isEmpty();
    }

    private void deliver(byte[] frame) {
        receiver.receive(Frame.decode(frame).orElseThrow(), message -> {
            byte[] bytes = new byte[message.remaining()];
            message.get(bytes);
            arrived.add(Bytes.wrap(bytes));
        });
    }

    private void acknowledge() {
        flush(receiver).forEach(frame -> sender.receive(Frame.decode(frame).orElseThrow(), message -> {}));
    }

    private static List<byte[]> flush(Channel channel) {
        List<byte[]> frames = new ArrayList<>();
        channel.flush(frames::add);
        return frames;
    }

    private static byte[] message(int size, int seed) {
        byte[] bytes = new byte[size];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }
}
