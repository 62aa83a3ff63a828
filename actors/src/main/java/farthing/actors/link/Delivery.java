package farthing.actors.link;

import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;

/** A message in an actor's mailbox. It counts against that mailbox's bound until it is opened, which is done once. */
public final class Delivery<M extends Message> {
    private final NodeId from;
    private final M message;
    private final Backlog backlog;
    private final int bytes;

    Delivery(NodeId from, M message, Backlog backlog, int bytes) {
        this.from = from;
        this.message = message;
        this.backlog = backlog;
        this.bytes = bytes;
    }

    public NodeId from() {
        return from;
    }

    public M open() {
        backlog.release(bytes);
        return message;
    }
}
