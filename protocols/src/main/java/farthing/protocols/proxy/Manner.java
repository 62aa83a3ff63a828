package farthing.protocols.proxy;

import farthing.protocols.replication.Destinations;
import farthing.protocols.view.Reach;

/** How operations on an eventual bucket go. Other buckets ignore it. */
public record Manner(Reach reach, Destinations destinations) {
    public static final Manner LOCAL = new Manner(Reach.HOME, Destinations.NEAREST);
}
