package farthing.actors.transfer;

import farthing.actors.cache.Caches;
import farthing.actors.popularity.Popularity;
import farthing.actors.proxy.ProxyActor;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import farthing.protocols.replication.Destinations;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorRef;

/** Writes a value that needs no chunks: to the site's cache in a cache bucket, and otherwise through the proxy. */
public record WholeWrites(ActorRef<ProxyActor.Command> proxy, Popularity popularity, Caches caches) {
    public CompletionStage<Outcome<Version>> put(Bucket bucket, long tenant, Key key, ObjectInfo info, Bytes value) {
        if (bucket.policy().isVolatile()) {
            return caches.buckets().put(bucket, tenant, key, info, value);
        }
        Destinations destinations = popularity.destinations(bucket, key, info.headers());
        return ProxyActor.ask(
                proxy, result -> new ProxyActor.Put(bucket.groupOf(key), key, info, value, destinations, result));
    }
}
