package farthing.actors.journal;

import farthing.protocols.journal.JournalResult;

/** The journal did not take an event or could not be read. The persistent actor restarts and replays. */
public final class JournalException extends RuntimeException {
    private static final long serialVersionUID = 1;

    JournalException(String stream, JournalResult result) {
        super(stream + ": "
                + (result instanceof JournalResult.Unavailable unavailable
                        ? unavailable.reason()
                        : "another copy of this actor has persisted first"));
    }
}
