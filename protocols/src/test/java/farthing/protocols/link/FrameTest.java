package farthing.protocols.link;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.node.NodeId;
import java.nio.ByteBuffer;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FrameTest {
    @Property(tries = 200)
    void aFrameComesBackEqual(
            @ForAll long cluster,
            @ForAll long sequence,
            @ForAll long ack,
            @ForAll boolean flag,
            @ForAll @IntRange(max = Frame.MAX_BODY_BYTES) int size) {
        List<Frame.Piece> pieces = List.of(
                new Frame.Piece(ByteBuffer.allocate(size), flag, !flag),
                new Frame.Piece(ByteBuffer.wrap(new byte[] {-1}), true, true));
        Frame frame = new Frame(cluster, new NodeId(-1), new NodeId(~cluster), sequence, ack, flag, pieces);

        assertThat(Frame.decode(frame.encode())).contains(frame);
    }

    @Property(tries = 500)
    void damagedBytesNeverGiveMoreThanTheyHold(@ForAll byte[] tail, @ForAll @IntRange(min = 1, max = 29) int kept) {
        byte[] head = new Frame(1, new NodeId(2), new NodeId(3), 4, 5, false, List.of()).encode();
        byte[] bytes = ByteBuffer.allocate(kept + tail.length)
                .put(head, 0, kept)
                .put(tail)
                .array();

        assertThat(Frame.decode(bytes).stream()
                        .flatMap(frame -> frame.pieces().stream())
                        .mapToInt(piece -> piece.bytes().remaining())
                        .sum())
                .isLessThanOrEqualTo(tail.length);
    }
}
