package farthing.actors.api;

import farthing.protocols.proxy.Failure;

/** Ends a stream whose chunks could not be read or written. */
public final class TransferException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Failure failure;
    private final boolean mayApply;

    public TransferException(Failure failure) {
        this(failure, false);
    }

    public TransferException(Failure failure, boolean mayApply) {
        super("a transfer failed: " + failure, null, false, false);
        this.failure = failure;
        this.mayApply = mayApply;
    }

    public Failure failure() {
        return failure;
    }

    public boolean mayApply() {
        return mayApply;
    }
}
