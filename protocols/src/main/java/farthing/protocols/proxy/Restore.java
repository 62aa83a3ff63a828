package farthing.protocols.proxy;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Hold;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.Poll;
import farthing.protocols.view.View;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Puts an eventual key in order: its highest version pinned at just enough replicas, and known to all that can be
 * reached. It serves as repair and as a move's copy. A value crosses sites only where a pin is lacking.
 */
final class Restore extends Operation<Restore.Result> {
    /** The version, and whether every replica now knows it or a higher one. */
    record Result(Version version, boolean everywhere) {}

    private final Key key;
    private final boolean upkeep;
    private Replicas refusing = Replicas.NONE;
    private long refusingStore;

    Restore(ProxyContext context, GroupId group, Key key, boolean upkeep) {
        super(context, group);
        this.key = key;
        this.upkeep = upkeep;
    }

    @Override
    boolean isUpkeep() {
        return upkeep;
    }

    /** A move must meet every finished write. A repair does what it can, also within a part of a split cluster. */
    @Override
    void begin() {
        List<Poll> polls =
                view() instanceof View.Stable stable ? List.of(new Poll(stable.placement(), 1)) : view().polls(key);
        new Survey<>(Answer.Copy.class, this::surveyed)
                .open(
                        this,
                        polls,
                        placement -> new Survey.Question(
                                preferences().order(placement, List.of()),
                                preferences().up(placement).count(),
                                replica -> lookup(placement.nodes().get(replica).equals(context.self))));
    }

    private void surveyed(Survey<Answer.Copy> survey) {
        if (survey.expectsMore(0)) {
            return;
        }
        Inventory found = new Inventory(survey);
        if (view() instanceof View.Moving && !found.meetsEveryFinishedWrite()) {
            return;
        }
        endPhase();
        int side = found.targetSide();
        if (found.version.isNone()) {
            succeed(new Result(
                    Version.NONE, found.reached(side).count() == found.target().size()));
        } else if (found.version.isTombstone() || source(found) >= 0) {
            choosePins(found);
        } else if (found.isExhaustive()) {
            // The value is lost. Its record stays, so that readers get an error and not an older value or none.
            spread(found, found.having(side, Hold.DAMAGED), Replicas.NONE);
        } else {
            fail(Failure.NO_QUORUM);
        }
    }

    /** Pins stay where they were, and new ones go where the value is already. */
    private void choosePins(Inventory found) {
        Placement target = found.target();
        int side = found.targetSide();
        Replicas pinned = found.having(side, Hold.PINNED);
        Replicas spare = found.having(side, Hold.SPARE);
        Replicas inheriting = found.inheriting(Hold.PINNED, Hold.SPARE);
        Replicas able = (found.version.isTombstone()
                        ? found.reached(side)
                        : found.withRoom().union(spare))
                .minus(refusingStore == target.store() ? refusing : Replicas.NONE);
        Replicas fresh = found.having(side, Hold.DAMAGED).intersection(able);
        for (Replicas tier : List.of(found.succeeding(Hold.PINNED, Hold.DAMAGED), spare, inheriting, able)) {
            for (int replica : preferences().order(target, List.of())) {
                if (pinned.union(fresh).count() < target.layout().settleQuorum()
                        && tier.intersection(able).minus(pinned).contains(replica)) {
                    fresh = fresh.with(replica);
                }
            }
        }
        Replicas chosen = fresh;
        Replicas needy = found.version.isTombstone()
                ? Replicas.NONE
                : chosen.minus(spare).minus(inheriting);
        Payload inHand = found.payloadInHand();
        if (needy.isEmpty() || inHand != null) {
            pin(found, pinned, chosen, needy, inHand);
        } else {
            fetch(found, payload -> pin(found, pinned, chosen, needy, payload));
        }
    }

    private void fetch(Inventory found, Consumer<Payload> then) {
        int side = source(found);
        Placement placement = found.placements.get(side);
        Replicas holders = found.having(side, Hold.PINNED, Hold.SPARE);
        List<Integer> order = preferences().order(placement, List.of());
        order.removeIf(replica -> !holders.contains(replica));
        Command lookup = lookup(true);
        new Relay(this, placement, order, Relay.NO_HOME, found.version.size(), replica -> lookup, (replica, answer) -> {
                    if (answer instanceof Answer.Copy copy
                            && copy.version().tag().equals(found.version.tag())
                            && copy.verifiedValue() != null) {
                        endPhase();
                        then.accept(requireNonNull(copy.payload()));
                    } else {
                        restart();
                    }
                    return true;
                })
                .start(1);
    }

    private void pin(Inventory found, Replicas pinned, Replicas chosen, Replicas needy, @Nullable Payload payload) {
        Placement target = found.target();
        Runnable next = () -> {
            endPhase();
            Replicas keepers = pinned.union(chosen);
            if (keepers.count() < target.layout().settleQuorum()) {
                fail(Failure.NO_QUORUM);
            } else {
                spread(found, keepers, keepers);
            }
        };
        if (chosen.isEmpty()) {
            next.run();
            return;
        }
        Set<Integer> awaited = new HashSet<>(chosen.toList());
        IntFunction<Command> pin = replica ->
                new Command.Pin(key, found.version, needy.contains(replica) ? payload : null, oldStore(found));
        new Round(this, target, pin, (replica, answer) -> {
                    if (!(answer instanceof Answer.Ack)) {
                        refusing = (refusingStore == target.store() ? refusing : Replicas.NONE).with(replica);
                        refusingStore = target.store();
                        restart();
                    } else if (awaited.remove(replica) && awaited.isEmpty()) {
                        next.run();
                    }
                    return true;
                })
                .open(chosen.toList(), chosen.count(), found.version.size());
    }

    private void spread(Inventory found, Replicas keepers, Replicas intact) {
        Placement target = found.target();
        int side = found.targetSide();
        Version version = found.version;
        Replicas aware = found.having(side, Hold.values());
        Replicas rest = found.reached(side).minus(aware).minus(keepers);
        Replicas adopting = found.inheriting(Hold.PINNED, Hold.SPARE).intersection(rest);
        Replicas holders = keepers.union(adopting).union(found.having(side, Hold.SPARE));
        long idleMillis = context.views.idleMillis(group);
        // Any two repairs keep the lowest pins that they saw, so between them they never release too many.
        Replicas surplus = version.isTombstone()
                ? Replicas.NONE
                : intact.minus(intact.lowest(target.layout().settleQuorum()));
        Command release = new Command.Release(key, version.tag(), idleMillis);
        tell(target, surplus, replica -> release);
        // A record of a lost value needs some holder in its marks, or it would pass for an unfinished write.
        Replicas named = holders.isEmpty() ? found.reached(side) : holders;
        // A release may be lost, and another repair may pin elsewhere, so repairs go on until one changes nothing.
        boolean inOrder = version.isTombstone()
                || (surplus.isEmpty()
                        && intact.minus(found.having(side, Hold.PINNED)).isEmpty());
        Replicas repairers = inOrder ? keepers.union(found.restless()) : Replicas.NONE;
        Spreading spreading = new Spreading(this, target, key, version, keepers, named, repairers);
        spreading.tell(
                aware,
                rest,
                replica -> version.isTombstone()
                        ? new Command.Pin(key, version, null, Command.NO_STORE)
                        : new Command.Share(
                                key,
                                version,
                                named,
                                null,
                                adopting.contains(replica) ? oldStore(found) : Command.NO_STORE,
                                idleMillis),
                () -> succeed(new Result(version, spreading.hasReachedAll())));
    }

    /** The local payload costs nothing to read. The others are checked where they lie. */
    private Command lookup(boolean withValue) {
        return new Command.Lookup(key, withValue ? Command.Lookup.Depth.VALUE : Command.Lookup.Depth.CHECK, 0);
    }

    /** The side that has the value, or -1. */
    private static int source(Inventory found) {
        for (int side = found.targetSide(); side >= 0; side--) {
            if (!found.having(side, Hold.PINNED, Hold.SPARE).isEmpty()) {
                return side;
            }
        }
        return -1;
    }

    private static long oldStore(Inventory found) {
        return found.targetSide() == 0
                ? Command.NO_STORE
                : found.placements.get(0).store();
    }
}
