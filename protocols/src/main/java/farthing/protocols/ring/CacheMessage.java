package farthing.protocols.ring;

import farthing.protocols.cache.Item;
import farthing.protocols.cache.Parcel;
import farthing.protocols.cache.SharedCache;
import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.sizing.Touch;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the parts of a cache send each other. All stay within a site, but for the survey's. */
public sealed interface CacheMessage extends Message {
    /** For a shard. */
    sealed interface ToShard extends CacheMessage {}

    /** For a router. */
    sealed interface ToRouter extends CacheMessage {}

    /** For the coordinator. */
    sealed interface ToCoordinator extends CacheMessage {}

    record CacheAsk(long id, CacheKey key, Question question) implements ToShard {
        @Override
        public int payloadBytes() {
            Item item = question.item();
            return item == null ? 0 : item.value().size();
        }
    }

    record CacheAnswer(long id, Result result) implements ToRouter {
        @Override
        public int payloadBytes() {
            return result instanceof Result.Cached cached
                    ? cached.item().value().size()
                    : 0;
        }
    }

    /**
     * From the coordinator, twice a second.
     *
     * @param number rises with each batch
     * @param lease the last report that it has had from this node, if it grants one
     * @param thresholds the highest lot to sample, by tenant
     * @param halve whether it wants to know where the node's fullest arc would split
     */
    record CacheOrders(
            long number,
            Ring ring,
            Terms terms,
            @Nullable Lease lease,
            Map<Long, Long> thresholds,
            boolean halve,
            List<Member> neighbours)
            implements ToShard, ToRouter {}

    /** A time on the clock of the owner, who may serve for a while from then. */
    record Lease(Owner owner, long from) {}

    /**
     * A shard's answer to orders.
     *
     * @param formerTerm of the ring that it has just left for this coordinator's; 0 if none
     * @param movedSince names the migration that it has finished sending
     */
    record ShardReport(
            Lease lease, Role role, long term, long orders, long epoch, long formerTerm, long movedSince, Load load)
            implements ToCoordinator {}

    /** What a node is there for. */
    enum Role {
        STORAGE,
        /** A cache-only node that an operator runs. */
        STANDING,
        LAUNCHED
    }

    /**
     * How full a shard is.
     *
     * @param warmBytes used within {@code idleSeconds}
     * @param half the first half of its fullest arc, if that was asked for
     */
    record Load(
            int entries,
            long warmBytes,
            Map<Long, SharedCache.Use> tenants,
            @Nullable Half half) {}

    /** A range up to an arc's median key, and the part of the shard's bytes that it holds. */
    record Half(HashRange range, double part) {}

    /** A router's answer to orders: its counts since its start, and the sampled uses since its last. */
    record RouterReport(Owner router, long orders, Map<Long, Counts> tenants, List<Touch> touches)
            implements ToCoordinator {}

    /** The next stretch of a migration, with the tickets that are out for its keys. */
    record CachePage(long term, long since, HashRange range, List<Parcel> parcels, List<Ticket> tickets)
            implements ToShard {
        @Override
        public int payloadBytes() {
            return parcels.stream()
                    .mapToInt(parcel -> parcel.item().value().size())
                    .sum();
        }
    }

    /** The right to write a key once, or to fill it after a miss. */
    record Ticket(long number, CacheKey key, boolean writes, long lifeMillis) {}

    record CachePageStored(long term, long since, long last) implements ToShard {}

    /** For the coordinator's node, which writes it to object storage. */
    record Evicted(long ticket, CacheKey key, Item item) implements CacheMessage {
        @Override
        public int payloadBytes() {
            return item.value().size();
        }
    }

    /** Tells a launched node to exit. */
    record Dismissal() implements CacheMessage {}

    /** It is answered only under a catalog at least as new as the asker's. */
    record CacheSurvey(long id, long catalogVersion) implements ToCoordinator {}

    record CacheSurveyed(long id, String site, SiteCache cache) implements CacheMessage {}

    /** Carries them. It must not call back, even for this node itself. */
    interface Post {
        void send(NodeId to, CacheMessage message);
    }
}
