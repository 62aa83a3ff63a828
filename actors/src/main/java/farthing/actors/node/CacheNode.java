package farthing.actors.node;

import farthing.actors.cache.CacheHeap;
import farthing.actors.cache.ShardActor;
import farthing.actors.link.Link;
import farthing.actors.link.Transport;
import farthing.actors.link.Weather;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** A node that holds a part of its site's cache and nothing else. It has no disk, no catalog and no HTTP. */
public final class CacheNode {
    /**
     * What it is started with.
     *
     * @param seeds storage nodes of its site
     * @param launched whether a coordinator asked for it, and may dismiss it
     */
    public record Settings(Member self, List<Address> seeds, boolean launched) {}

    private final ClusterState state;
    private final Link link;
    private final GuestActor.News news = new GuestActor.News();

    CacheNode(Spawner spawner, Settings settings, Weather weather, Transport transport, CacheHeap heap) {
        state = new ClusterState(settings.self(), 1);
        link = new Link(spawner, state, new Topology(List.of(), Map.of()), weather, transport);
        ShardActor.start(
                spawner,
                state,
                link,
                settings.launched() ? CacheMessage.Role.LAUNCHED : CacheMessage.Role.STANDING,
                heap);
        GuestActor.start(spawner, settings.self(), link, settings.seeds(), settings.launched(), news);
    }

    /** Completes when a coordinator has first been heard. */
    public CompletionStage<?> joined() {
        return news.joined;
    }

    /** Completes when the node should exit: empty if it was dismissed, and otherwise with what went wrong. */
    public CompletionStage<Optional<String>> end() {
        return news.end;
    }

    Optional<Address> coordinator() {
        return Optional.ofNullable(news.coordinator);
    }

    ClusterState state() {
        return state;
    }

    Link link() {
        return link;
    }
}
