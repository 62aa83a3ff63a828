package farthing.actors.cache;

import farthing.actors.link.Link;
import farthing.actors.origin.Origins;
import farthing.actors.provision.Provisioner;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.SiteCache;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** Starts a storage node's part of the site cache, and is the way to it. */
public final class Caches {
    /**
     * What the process gives a node's cache.
     *
     * @param provisioner null if it cannot launch nodes
     */
    public record Means(CacheHeap heap, @Nullable Provisioner provisioner) {}

    private final CoordinatorActor.Parts coordinator;
    private final CachedCopies copies;
    private final CacheBuckets buckets;
    private final ActorRef<SurveyActor.Command> surveys;

    public Caches(Spawner spawner, ClusterState state, Link link, ActorRef<ProxyActor.Command> proxy, Means means) {
        ShardActor.start(spawner, state, link, CacheMessage.Role.STORAGE, means.heap());
        RingClient ring = new RingClient(spawner, state, link);
        Tally tally = new Tally(state, ring);
        SpillStore spills = new SpillStore(state, proxy);
        SpillActor.start(spawner, state, link, ring, spills);
        coordinator = new CoordinatorActor.Parts(state, link, proxy, means.provisioner());
        copies = new CachedCopies(state.self().site(), proxy, ring, tally);
        buckets = new CacheBuckets(state.self().site(), ring, tally, spills, new Origins(spawner.system()));
        surveys = SurveyActor.start(spawner, state, link);
    }

    public CoordinatorActor.Parts coordinator() {
        return coordinator;
    }

    public CachedCopies copies() {
        return copies;
    }

    public CacheBuckets buckets() {
        return buckets;
    }

    public CompletionStage<Map<String, SiteCache>> survey() {
        CompletableFuture<Map<String, SiteCache>> result = new CompletableFuture<>();
        surveys.tell(new SurveyActor.Ask(result));
        return result;
    }
}
