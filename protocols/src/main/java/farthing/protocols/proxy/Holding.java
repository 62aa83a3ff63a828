package farthing.protocols.proxy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.erasure.ReedSolomon;
import farthing.protocols.layout.Layout;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Marks;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.view.Placement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What is known of one version in one placement. */
final class Holding {
    final Placement placement;
    final Layout layout;

    /** Replicas that have the tag, or a higher one, finalized on disk. */
    Replicas holders = Replicas.NONE;

    /** Replicas that were seen to keep the payload, or the tombstone. */
    Replicas stocked = Replicas.NONE;

    /** Replicas that showed the tag without its payload. */
    Replicas bare = Replicas.NONE;

    /** Replicas that no mark has cleared of lacking it. */
    Replicas missing = Replicas.EVERY;

    /** Replicas that sent a payload which fails its checksum. */
    Replicas spoiled = Replicas.NONE;

    /** Whether this operation has seen a CAS prewrite quorum acknowledge the fragments. */
    boolean prewritten;

    private final Map<Integer, Bytes> payloads = new TreeMap<>();

    Holding(Placement placement, Key key) {
        this.placement = placement;
        this.layout = placement.layoutFor(key);
    }

    void note(int replica, Answer.Held held) {
        holders = holders.with(replica).union(held.marks().holders());
        missing = missing.intersection(held.marks().missing());
        if (held.payload() != null) {
            notePayload(replica, held.payload());
        } else if (held.hasPayload() || held.version().isTombstone()) {
            stocked = stocked.with(replica);
        } else {
            bare = bare.with(replica);
        }
    }

    /** Returns whether the payload is usable. */
    boolean notePayload(int replica, Payload payload) {
        if (!payload.isIntact()) {
            spoiled = spoiled.with(replica);
            return false;
        }
        payloads.put(replica, payload.bytes());
        stocked = stocked.with(replica);
        return true;
    }

    /** Agreement among the replies is not enough: only a write quorum meets every later query. */
    boolean isSettled() {
        return holders.count() >= layout.settleQuorum();
    }

    Replicas payloadsInHand() {
        return Replicas.of(payloads.keySet());
    }

    int payloadsLacking() {
        return Math.max(0, layout.payloadsNeeded() - payloads.size());
    }

    Bytes decode(long size) {
        return layout instanceof Layout.Cas code
                ? new ReedSolomon(code.size(), code.k()).decode(payloads, Math.toIntExact(size))
                : payloads.values().iterator().next();
    }

    /** Each replica's payload for a value, or nulls for a tombstone. */
    IntFunction<@Nullable Payload> encode(@Nullable Bytes value) {
        if (value == null) {
            return replica -> null;
        }
        if (layout instanceof Layout.Cas code) {
            List<Bytes> fragments = new ReedSolomon(code.size(), code.k()).encode(value);
            return replica -> Payload.of(fragments.get(replica));
        }
        Payload whole = Payload.of(value);
        return replica -> whole;
    }

    Marks marks(Replicas keepers) {
        return new Marks(holders, keepers.minus(stocked).intersection(missing));
    }
}
