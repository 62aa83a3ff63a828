package farthing.protocols.node;

/** What one node sends another. Any message may be lost, repeated, delayed or overtaken. */
public interface Message {
    /** The bytes of users' values in it, by which queues are bounded where it is not serialized. */
    default int payloadBytes() {
        return 0;
    }

    /** The name by which a fault rule picks out this kind of message. */
    default String typeName() {
        return getClass().getSimpleName();
    }
}
