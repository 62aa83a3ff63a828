package farthing.actors.transfer;

import farthing.protocols.data.Bytes;
import farthing.protocols.upload.Segment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.util.ByteString;

/**
 * Cuts a body into chunks. It holds them back until the body is known to be larger than a threshold. Pieces are copied
 * as they come, since a small one may keep a large buffer alive.
 */
final class Chunker {
    /** A chunk and its place in the segment. */
    record Chunk(int index, Bytes bytes) {}

    private final long holdBackBytes;
    private final List<Chunk> ready = new ArrayList<>();
    private byte[] filling = {};
    private int filled;
    private long size;
    private int chunks;

    Chunker(long holdBackBytes) {
        this.holdBackBytes = holdBackBytes;
    }

    List<Chunk> add(ByteString piece) {
        size += piece.size();
        ByteString rest = piece;
        while (rest.nonEmpty()) {
            filling = filled == 0 ? new byte[Segment.CHUNK_BYTES] : filling;
            int copied = rest.copyToBuffer(ByteBuffer.wrap(filling, filled, filling.length - filled));
            rest = rest.drop(copied);
            filled += copied;
            if (filled == filling.length) {
                cut(filling);
            }
        }
        return release();
    }

    List<Chunk> finish() {
        if (filled > 0) {
            cut(Arrays.copyOf(filling, filled));
        }
        return release();
    }

    long size() {
        return size;
    }

    /** The whole body, if it has finished within the threshold. */
    Optional<Bytes> heldBack() {
        if (size > holdBackBytes) {
            return Optional.empty();
        }
        ByteBuffer whole = ByteBuffer.allocate((int) size);
        ready.forEach(chunk -> whole.put(chunk.bytes().array()));
        return Optional.of(Bytes.wrap(whole.array()));
    }

    private void cut(byte[] bytes) {
        ready.add(new Chunk(chunks++, Bytes.wrap(bytes)));
        filled = 0;
    }

    private List<Chunk> release() {
        if (size <= holdBackBytes || ready.isEmpty()) {
            return List.of();
        }
        List<Chunk> released = List.copyOf(ready);
        ready.clear();
        return released;
    }
}
