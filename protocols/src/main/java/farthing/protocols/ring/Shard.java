package farthing.protocols.ring;

import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import farthing.protocols.node.NodeId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One node's part of the ring. It serves only under a lease, so nobody reads from it once its arcs are another's. */
public final class Shard {
    static final long LEASE_MILLIS = 4_000;

    private final Owner self;
    private final CacheMessage.Role role;
    private final CacheMessage.Post post;
    private final Stock stock;

    private Ring ring = Ring.NONE;
    private NodeId coordinator;
    private long orders;
    private long formerTerm;
    private long leasedUntil = Long.MIN_VALUE;
    private @Nullable Handover handover;

    public Shard(Owner self, CacheMessage.Role role, long seed, CacheMessage.Post post) {
        this.self = self;
        this.role = role;
        this.post = post;
        this.coordinator = self.node();
        this.stock = new Stock(seed, evicted -> post.send(coordinator, evicted));
    }

    public void limitHeap(long bytes) {
        stock.limitHeap(bytes);
    }

    public long heapBytes() {
        return stock.heapBytes();
    }

    public void receive(NodeId from, CacheMessage.ToShard message, long now) {
        Handover moving = handover;
        if (message instanceof CacheMessage.CacheAsk ask) {
            post.send(from, new CacheMessage.CacheAnswer(ask.id(), answer(ask.key(), ask.question(), now)));
        } else if (message instanceof CacheMessage.CacheOrders next) {
            obey(from, next, now);
        } else if (moving != null && message instanceof CacheMessage.CachePage page) {
            moving.receive(page, now);
        } else if (moving != null && message instanceof CacheMessage.CachePageStored stored && !moving.isSent()) {
            moving.stored(stored, now);
            if (moving.isSent()) {
                report(false, now);
            }
        }
    }

    private Result answer(CacheKey key, Question question, long now) {
        Ring.Arc arc = ring.arcAt(key.hash());
        if (arc == null || now >= leasedUntil) {
            return Result.UNAVAILABLE;
        }
        Handover moving = handover;
        boolean passed = moving != null && moving.hasPassed(key.hash());
        Owner owner = moving != null && passed ? moving.move.to() : arc.owner();
        if (!owner.equals(self)) {
            return passed ? new Result.Elsewhere(owner.node()) : Result.UNAVAILABLE;
        }
        Result result = stock.answer(key, question, now);
        if (moving != null && moving.move.from().equals(self)) {
            moving.note(key);
        }
        return result;
    }

    private void obey(NodeId from, CacheMessage.CacheOrders next, long now) {
        if (next.ring().term() != ring.term()) {
            formerTerm = ring.arcs().isEmpty() ? formerTerm : ring.term();
            ring = Ring.NONE;
            handover = null;
            leasedUntil = Long.MIN_VALUE;
            stock.drop(HashRange.ALL);
        } else if (next.number() <= orders) {
            return;
        }
        coordinator = from;
        orders = next.number();
        if (next.lease() != null && next.lease().owner().equals(self)) {
            leasedUntil = next.lease().from() + LEASE_MILLIS;
            formerTerm = 0;
        }
        if (!next.ring().equals(ring)) {
            adopt(next.ring(), now);
        }
        stock.follow(next.terms(), share(), now);
        if (handover != null) {
            handover.resend(now);
        }
        report(next.halve(), now);
    }

    private void adopt(Ring next, long now) {
        Ring.Migration move = next.move();
        Handover kept = handover != null && handover.move.equals(move) ? handover : null;
        for (Ring.Arc arc : next.arcs()) {
            if (arc.owner().equals(self)
                    ? arc.since() > ring.epoch()
                    : overlapsFormerStock(arc.range(), kept != null)) {
                stock.drop(arc.range());
            }
        }
        ring = next;
        handover = kept;
        if (kept == null
                && move != null
                && (move.from().equals(self) || move.to().equals(self))) {
            handover = new Handover(next.term(), move, stock, post);
            if (move.from().equals(self)) {
                handover.begin(now);
            }
        }
    }

    /** Spares the scan of a range where nothing can be, and the entries of a migration that goes on. */
    private boolean overlapsFormerStock(HashRange range, boolean stillMoving) {
        List<HashRange> former = new ArrayList<>(ring.rangesOf(self));
        if (handover != null && !stillMoving) {
            former.add(handover.move.range());
        }
        return former.stream().anyMatch(held -> held.first() <= range.last() && range.first() <= held.last());
    }

    /** The target has room for the whole range from the start, so that a migration evicts nothing. */
    private double share() {
        Handover moving = handover;
        double own = ring.shareOf(self);
        return moving != null && moving.move.to().equals(self)
                ? own + moving.move.range().share()
                : own;
    }

    private void report(boolean halve, long now) {
        Handover moving = handover;
        long moved = moving != null && moving.move.from().equals(self) && moving.isSent() ? moving.move.since() : 0;
        post.send(
                coordinator,
                new CacheMessage.ShardReport(
                        new CacheMessage.Lease(self, now),
                        role,
                        ring.term(),
                        orders,
                        ring.epoch(),
                        formerTerm,
                        moved,
                        stock.load(halve ? ring.rangesOf(self) : List.of(), now)));
    }
}
