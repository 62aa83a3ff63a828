package farthing.protocols.register;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.view.View;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a replica says to a {@link Command}. */
public sealed interface Answer {
    /**
     * A counter that a new tag must exceed.
     *
     * @param hasRoom whether the disk welcomes new values
     * @param upload the one whose manifest the key holds here, if any
     */
    record Counter(long counter, boolean hasRoom, @Nullable UploadId upload) implements Answer {}

    /** The highest finalized version of a key, with its payload if that was asked for and is there. */
    record Held(
            Version version,
            Marks marks,
            boolean hasPayload,
            @Nullable Payload payload) implements Answer {}

    /** What a replica of an eventual bucket has of a key. The marks' holders are empty until the write is durable. */
    record Copy(
            Version version,
            Marks marks,
            Hold hold,
            boolean hasRoom,
            @Nullable Payload payload) implements Answer {
        /** Null if there is no payload, or it is not the value that was written. */
        public @Nullable Bytes verifiedValue() {
            ObjectInfo info = version.info();
            return payload != null
                            && info != null
                            && payload.crc32c() == info.crc32c()
                            && payload.bytes().size() == info.valueSize()
                            && payload.isIntact()
                    ? payload.bytes()
                    : null;
        }
    }

    /** The payload that was asked for, or null if the replica never had it. */
    record Fetched(@Nullable Payload payload) implements Answer {}

    /**
     * Keys in order.
     *
     * @param floor at least the counter of every tombstone purged here
     * @param storedKeys how many keys the store has in all
     */
    record Page(List<Row> rows, boolean truncated, long floor, long storedKeys) implements Answer {}

    /** One key of a page. */
    record Row(Key key, Held held) {}

    /** The command's effect is on disk. */
    record Ack() implements Answer {}

    /** The replica is fenced by a newer view. */
    record Refused(View view) implements Answer {}

    /** The replica cannot tell, or cannot store. */
    record Failed(StorageException.Kind kind) implements Answer {}
}
