package farthing.protocols.register;

import farthing.protocols.data.Bytes;
import org.jspecify.annotations.Nullable;

/** What one replica keeps of a value: all of it, or one fragment. The checksum is the writer's. */
public record Payload(Bytes bytes, int crc32c) {
    public static Payload of(Bytes bytes) {
        return new Payload(bytes, bytes.crc32c());
    }

    static int sizeOf(@Nullable Payload payload) {
        return payload == null ? 0 : payload.bytes.size();
    }

    public boolean isIntact() {
        return bytes.crc32c() == crc32c;
    }
}
