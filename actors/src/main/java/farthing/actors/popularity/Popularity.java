package farthing.actors.popularity;

import farthing.actors.runtime.ClusterState;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.node.NodeId;
import farthing.protocols.popularity.Atlas;
import farthing.protocols.popularity.Label;
import farthing.protocols.popularity.SiteStanding;
import farthing.protocols.replication.Destinations;
import farthing.protocols.replication.Replication;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;

/** A node's knowledge of what is popular where. Any thread may use it, and nothing here waits. */
public final class Popularity {
    /** Further reads go uncounted until the queue is next emptied. */
    private static final int MAX_QUEUED_READS = 8_192;

    record Read(Bucket bucket, Map<String, String> headers) {}

    final Queue<Read> reads = new ArrayBlockingQueue<>(MAX_QUEUED_READS);
    final Map<Long, Map<String, SiteStanding>> standings = new ConcurrentHashMap<>();
    volatile NodeId synchronizer;

    private final ClusterState state;

    public Popularity(ClusterState state) {
        this.state = state;
        this.synchronizer = state.self().id();
    }

    /** Counts a client's read of an object with these headers. */
    public void read(Bucket bucket, Map<String, String> headers) {
        if (!bucket.policy().attributes().isEmpty()) {
            reads.offer(new Read(bucket, headers));
        }
    }

    public Destinations destinations(Bucket bucket, Key key, Map<String, String> headers) {
        Catalog catalog = state.catalog();
        if (catalog == null || bucket.policy().eventual() == null) {
            return Destinations.NEAREST;
        }
        return Replication.choose(
                catalog.topology(),
                bucket.plan().layout().sites(),
                state.self().site(),
                key,
                Atlas.popularAt(standings(bucket), Label.of(bucket.policy().attributes(), headers)),
                bucket.extraReplicas());
    }

    /** By site. One that has not been heard from is absent. */
    public Map<String, SiteStanding> standings(Bucket bucket) {
        return standings.getOrDefault(bucket.id(), Map.of());
    }

    /** The node that last spoke for this site. */
    public NodeId synchronizer() {
        return synchronizer;
    }
}
