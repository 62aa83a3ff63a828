package farthing.protocols.register;

import farthing.protocols.data.Key;
import org.jspecify.annotations.Nullable;

/** What a proxy asks of a replica: one kind for each phase of ABD and CAS. */
public sealed interface Command {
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
}
