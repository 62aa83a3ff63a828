package farthing.actors.site;

import farthing.actors.runtime.Clock;
import farthing.protocols.node.Address;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;

/**
 * The guardian of a cache-only node's site system. It follows the coordinator from one Pekko cluster to the next, and
 * never forms one or downs anybody.
 */
final class GuestKeeper {
    private static final Duration TICK = Duration.ofMillis(500);
    private static final long ASTRAY_MILLIS = 10_000;

    record Tick() {}

    private final Cluster cluster;
    private final Supplier<Optional<Address>> coordinator;
    private boolean joining;
    private long togetherAt = Clock.now();

    private GuestKeeper(Cluster cluster, Supplier<Optional<Address>> coordinator) {
        this.cluster = cluster;
        this.coordinator = coordinator;
    }

    static Behavior<Tick> create(Supplier<Optional<Address>> coordinator) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            GuestKeeper keeper = new GuestKeeper(Cluster.get(context.getSystem()), coordinator);
            timers.startTimerWithFixedDelay(new Tick(), TICK);
            return Behaviors.receiveMessage(tick -> keeper.mayStay() ? Behaviors.same() : Behaviors.stopped());
        }));
    }

    private boolean mayStay() {
        if (cluster.isTerminated() || cluster.selfMember().status().equals(MemberStatus.down())) {
            return false;
        }
        Optional<Address> host = coordinator.get();
        if (host.isEmpty() || isReachableMember(host.get())) {
            togetherAt = Clock.now();
        } else if (!joining) {
            joining = true;
            cluster.join(SiteSystem.pekkoAddress(host.get()));
        }
        return Clock.now() - togetherAt < ASTRAY_MILLIS;
    }

    private boolean isReachableMember(Address address) {
        for (Member member : cluster.state().getMembers()) {
            if (SiteSystem.addressOf(member.address()).equals(address)) {
                return !cluster.state().getUnreachable().contains(member);
            }
        }
        return false;
    }
}
