package farthing.protocols.register;

import farthing.protocols.data.Key;
import org.jspecify.annotations.Nullable;

/** What a proxy asks of a replica: one kind for each phase of ABD, CAS and eventual buckets. */
public sealed interface Command {
    /** Stores are numbered from 1. */
    long NO_STORE = 0;

    /** A command about one key. */
    sealed interface OnKey extends Command {
        Key key();
    }

    /** A write's first phase. Answered by {@link Answer.Counter}. */
    record QueryCounter(Key key) implements OnKey {}

    /**
     * A read's first phase. Answered by {@link Answer.Held}.
     *
     * @param have a tag whose value the reader holds already, so that no payload is sent for it
     */
    record Query(Key key, boolean wantPayload, Tag have) implements OnKey {}

    /**
     * Keeps a payload and finalizes its tag in one step: an ABD write, any tombstone, or the repair of a CAS version
     * that is finalized already.
     */
    record Store(Key key, Version version, @Nullable Payload payload) implements OnKey {}

    /** Keeps a CAS fragment that queries do not see yet. */
    record Prewrite(Key key, Version version, Payload payload) implements OnKey {}

    /** Makes a CAS version visible, once a prewrite quorum has its fragments. */
    record Finalize(Key key, Version version) implements OnKey {}

    /** Asks for one version's payload. Answered by {@link Answer.Fetched}, or by the version that displaced it. */
    record Fetch(Key key, Version version, boolean finalizing) implements OnKey {}

    /** Tells who holds a finalized tag. It has no answer: losing it costs only a slower read or a repair. */
    record Settle(Key key, Tag tag, Marks marks) implements OnKey {}

    /** Tells that no replica has finalized a tag above this one. It has no answer. */
    record DropOrphans(Key key, Tag above) implements OnKey {}

    /** Asks for the keys with a prefix that follow a position: tombstones always, internal keys on demand. */
    record ListKeys(Key prefix, Key after, int limit, boolean withInternal) implements Command {}

    /** Carries the counter floor over to a new layout. */
    record RaiseFloor(long floor) implements Command {}

    /** A command about an eventual bucket's object or chunk. */
    sealed interface OnCopy extends OnKey {}

    /**
     * Answered by {@link Answer.Copy}.
     *
     * @param idleMillis for which a spare copy is now to be kept; zero unless a client is reading
     */
    record Lookup(Key key, Depth depth, long idleMillis) implements OnCopy {
        /** What is done with the value. */
        public enum Depth {
            VERSION,
            /** It is read and verified, and not sent. */
            CHECK,
            VALUE
        }
    }

    /**
     * Keeps a value or a tombstone until a higher version comes.
     *
     * @param payload null if the replica has the value, in this store or in {@code fromStore}
     */
    record Pin(Key key, Version version, @Nullable Payload payload, long fromStore) implements OnCopy {}

    /**
     * Tells of a version, and may give a spare copy, as the payload or from the replica's own {@code fromStore}.
     *
     * @param holders empty unless the version is known to be durable
     */
    record Share(
            Key key,
            Version version,
            Replicas holders,
            @Nullable Payload payload,
            long fromStore,
            long idleMillis) implements OnCopy {}

    /** Turns a surplus pin into a spare copy. It has no answer. */
    record Release(Key key, Tag tag, long idleMillis) implements OnCopy {}

    /** Tells of copies that have come or gone. It has no answer: losing it costs only a slower read. */
    record Relocated(Key key, Tag tag, Replicas gained, Replicas lost) implements OnCopy {}
}
