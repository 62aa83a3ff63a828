package farthing.protocols.ring;

import farthing.protocols.cache.Item;
import farthing.protocols.node.NodeId;

/** What a shard answers. */
public sealed interface Result {
    Result DONE = new Done();
    Result REFUSED = new Refused();
    Result UNAVAILABLE = new Unavailable();

    /** It is shared if only other tenants held it. */
    record Cached(Item item, boolean shared) implements Result {}

    /** A miss or a reservation, with the ticket for what follows. */
    record Ticketed(long ticket) implements Result {}

    /** Another asker is fetching the object. */
    record Fetching(long ticket) implements Result {}

    /** The fetch that the asker waited for ended with this status. */
    record Unfetched(int status) implements Result {}

    /** The key has migrated. */
    record Elsewhere(NodeId node) implements Result {}

    record Done() implements Result {}

    /** The ticket is no longer good. */
    record Refused() implements Result {}

    /** The node may not serve the key just now. From a router, none did in time. */
    record Unavailable() implements Result {}
}
