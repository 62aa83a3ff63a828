package farthing.protocols.oracle;

import farthing.protocols.data.Bytes;
import farthing.protocols.node.Message;

/** How a node gets the model that the catalog names. */
public sealed interface ModelMessage extends Message {
    /** A node that lacks it stays silent. */
    record ModelWanted(String digest) implements ModelMessage {}

    /** The model in its stored form. */
    record ModelCopy(Bytes record) implements ModelMessage {}
}
