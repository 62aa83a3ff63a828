package farthing.actors.api;

import farthing.protocols.proxy.Failure;

/** Ends a download whose chunks could not be read. */
public final class TransferException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Failure failure;

    public TransferException(Failure failure) {
        super("a chunk could not be read: " + failure, null, false, false);
        this.failure = failure;
    }

    public Failure failure() {
        return failure;
    }
}
