package farthing.actors.link;

import java.util.concurrent.atomic.AtomicLong;

/** Bounds the messages from other nodes that wait in one mailbox. Beyond it they are dropped, as a network would. */
final class Backlog {
    private static final long MAX_WAITING_BYTES = 64 << 20;

    /** What a message costs beyond its bytes, which also bounds how many there are. */
    private static final long ENTRY_BYTES = 1_024;

    private final AtomicLong waitingBytes = new AtomicLong();

    boolean admit(int bytes) {
        if (waitingBytes.addAndGet(bytes + ENTRY_BYTES) <= MAX_WAITING_BYTES) {
            return true;
        }
        release(bytes);
        return false;
    }

    void release(int bytes) {
        waitingBytes.addAndGet(-(bytes + ENTRY_BYTES));
    }
}
