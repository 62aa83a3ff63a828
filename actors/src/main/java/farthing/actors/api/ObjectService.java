package farthing.actors.api;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import java.util.concurrent.CompletionStage;

/** Linearizable operations on objects. Failures are outcomes; each comes within ten seconds. */
public interface ObjectService {
    /** The largest value that one register holds. */
    int MAX_VALUE_BYTES = 1 << 20;

    CompletionStage<Outcome<Found>> get(BucketAccess bucket, Key key);

    CompletionStage<Outcome<Found>> head(BucketAccess bucket, Key key);

    CompletionStage<Outcome<Version>> put(BucketAccess bucket, Key key, ObjectInfo info, Bytes value);

    CompletionStage<Outcome<Version>> delete(BucketAccess bucket, Key key);

    /** Up to {@code limit} (1 to 1,000) objects whose keys have the prefix and sort after the position. */
    CompletionStage<Outcome<Listed>> list(BucketAccess bucket, Key prefix, Key after, int limit);

    TransferService transfers();
}
