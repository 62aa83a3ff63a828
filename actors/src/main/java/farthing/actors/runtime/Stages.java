package farthing.actors.runtime;

import java.util.concurrent.CompletionException;

/** What the users of completion stages share. */
public final class Stages {
    private Stages() {}

    /** A failure without the wrapper that it gets when it passes from one stage to the next. */
    public static Throwable causeOf(Throwable thrown) {
        return thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
    }
}
