package farthing.protocols.link;

import farthing.protocols.journal.Voters;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import org.jspecify.annotations.Nullable;

/** How nodes watch each other. These pass through fault rules and emulated delays like all other messages. */
public sealed interface LinkMessage extends Message {
    /** Sent to every peer every few seconds at least. It also introduces its sender, and carries its news. */
    record Ping(long sentNanos, Member sender, News news) implements LinkMessage {}

    record Pong(long sentNanos) implements LinkMessage {}

    /**
     * What lets a peer notice that it is behind.
     *
     * @param siteAnchor tells the sender's Pekko cluster from any other at its site; 0 while it is in none
     */
    record News(long catalogVersion, @Nullable Voters voters, long siteAnchor) {}
}
