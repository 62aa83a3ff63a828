package farthing.protocols.meter;

import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.Map;

/** How a node brings its copies of the others' accounts up to date. */
public sealed interface MeterMessage extends Message {
    /** Names the version that the sender has of each account. */
    record AccountsWanted(long id, Map<NodeId, Long> known) implements MeterMessage {}

    /** What has changed since: in the sender's own account, and in its copies for nodes that cannot answer. */
    record AccountChanges(long id, List<Account> changes) implements MeterMessage {}
}
