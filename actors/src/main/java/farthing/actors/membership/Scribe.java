package farthing.actors.membership;

import farthing.persistence.folder.DataFolder;
import farthing.persistence.folder.Knowledge;
import farthing.protocols.data.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a node's knowledge to its data folder off the actor's thread, one write at a time. Only the latest waits. */
final class Scribe {
    private static final Logger LOG = LoggerFactory.getLogger(Scribe.class);

    private final DataFolder folder;
    private final Executor diskThreads;
    private @Nullable Knowledge unwritten;
    private List<Runnable> waiting = new ArrayList<>();
    private boolean writing;
    private boolean failing;

    Scribe(DataFolder folder, Executor diskThreads) {
        this.folder = folder;
        this.diskThreads = diskThreads;
    }

    /** The callback runs on a disk thread, once this knowledge or later is on disk. */
    synchronized void write(Knowledge knowledge, Runnable then) {
        waiting.add(then);
        write(knowledge);
    }

    synchronized void write(Knowledge knowledge) {
        unwritten = knowledge;
        retry();
    }

    /** Tries again if the last write failed. */
    synchronized void retry() {
        Knowledge next = unwritten;
        if (next != null && !writing) {
            List<Runnable> callbacks = waiting;
            waiting = new ArrayList<>();
            unwritten = null;
            writing = true;
            diskThreads.execute(() -> store(next, callbacks));
        }
    }

    private void store(Knowledge knowledge, List<Runnable> callbacks) {
        try {
            folder.remember(knowledge);
        } catch (StorageException failure) {
            failed(knowledge, callbacks, failure);
            return;
        }
        callbacks.forEach(Runnable::run);
        synchronized (this) {
            writing = false;
            failing = false;
            retry();
        }
    }

    private synchronized void failed(Knowledge knowledge, List<Runnable> callbacks, StorageException failure) {
        if (!failing) {
            LOG.warn("Cannot store the catalog: {}", failure.getMessage());
        }
        failing = true;
        writing = false;
        unwritten = unwritten == null ? knowledge : unwritten;
        waiting.addAll(0, callbacks);
    }
}
