package farthing.actors.transfer;

import farthing.actors.api.BucketAccess;
import farthing.protocols.directory.Bucket;
import farthing.protocols.proxy.Outcome;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Does some work in the bucket that a name stands for, if the caller may use it. */
public interface BucketFinder {
    /** The work runs a second time if its bucket turns out to be gone. */
    <T> CompletionStage<Outcome<T>> run(
            BucketAccess access, boolean writes, Function<Bucket, CompletionStage<Outcome<T>>> work);
}
