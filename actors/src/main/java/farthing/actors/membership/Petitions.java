package farthing.actors.membership;

import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Overseer;
import farthing.protocols.directory.Ruling;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rulings that this node's callers are waiting for. Petitions are repeated until the catalog shows their receipts. */
final class Petitions {
    private static final int MAX_WAITING = 1_024;
    private static final long DEADLINE_MILLIS = 8_000;
    private static final long REPEAT_MILLIS = 1_000;

    /** The first voter may be up for this node and yet cut off from the others. */
    private static final long TRY_NEXT_VOTER_MILLIS = 4_000;

    private static final Ruling UNAVAILABLE =
            new Ruling(Ruling.Code.UNAVAILABLE, "too few nodes answered in time; the change may still take effect");

    record Awaited(
            ControlMessage.@Nullable Petition petition,
            Function<Catalog, Optional<Ruling>> ruling,
            CompletableFuture<Ruling> result) {}

    private static final class Waiter {
        final Awaited awaited;
        final long since;
        long nextSendAt;

        Waiter(Awaited awaited, long since) {
            this.awaited = awaited;
            this.since = since;
        }
    }

    private final ClusterState state;
    private final Link link;
    private final List<Waiter> waiters = new ArrayList<>();

    Petitions(ClusterState state, Link link) {
        this.state = state;
        this.link = link;
    }

    void add(Awaited awaited) {
        if (waiters.size() >= MAX_WAITING) {
            awaited.result()
                    .complete(new Ruling(Ruling.Code.UNAVAILABLE, "too many changes are in progress at this node"));
        } else {
            waiters.add(new Waiter(awaited, Clock.now()));
            review();
        }
    }

    void review() {
        waiters.removeIf(this::settle);
    }

    private boolean settle(Waiter waiter) {
        long now = Clock.now();
        Optional<Ruling> ruling = Optional.ofNullable(state.catalog()).flatMap(waiter.awaited.ruling());
        if (ruling.isPresent() || now - waiter.since >= DEADLINE_MILLIS) {
            waiter.awaited.result().complete(ruling.orElse(UNAVAILABLE));
            return true;
        }
        Voters voters = state.voters();
        ControlMessage.Petition petition = waiter.awaited.petition();
        if (petition != null && voters != null && now >= waiter.nextSendAt) {
            waiter.nextSendAt = now + REPEAT_MILLIS;
            List<NodeId> up = voters.nodes().stream().filter(link.peers()::isUp).toList();
            boolean late = now - waiter.since >= TRY_NEXT_VOTER_MILLIS && up.size() > 1;
            link.send(late ? up.get(1) : Overseer.directoryHost(voters, link.peers()), petition);
        }
        return false;
    }
}
