package farthing.actors.origin;

import farthing.protocols.data.Bytes;
import farthing.protocols.proxy.Failure;
import farthing.protocols.register.ObjectInfo;

/** What came of asking an origin. */
public sealed interface Fetched {
    /**
     * An object. If it is too large to cache, the value is a manifest whose upload names the waiting stream.
     *
     * @param lifeMillis zero if it may not be cached
     */
    record Whole(ObjectInfo info, Bytes value, long lifeMillis) implements Fetched {}

    record Absent() implements Fetched {}

    record Failed(Failure failure) implements Fetched {}
}
