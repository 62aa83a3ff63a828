package farthing.protocols.node;

/** What one node sends another. Any message may be lost, repeated, delayed or overtaken. */
public interface Message {
    /** The name by which a fault rule picks out this kind of message. */
    default String typeName() {
        return getClass().getSimpleName();
    }
}
