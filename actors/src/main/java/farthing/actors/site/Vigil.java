package farthing.actors.site;

import farthing.actors.runtime.PekkoConfig;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;

/**
 * Notices a singleton that should run at this node and does not. Pekko asks for a hand-over by address, so a request
 * that was meant for this node's last system ends the singleton in this one, and nothing starts it again.
 */
final class Vigil {
    /** Longer than Pekko waits for the previous host. */
    static final int PATIENCE_TICKS = 20;

    private final ActorSystem<?> system;
    private final Map<String, Integer> ticksUnseen = new ConcurrentHashMap<>();

    Vigil(ActorSystem<?> system) {
        this.system = system;
    }

    void watch(String path) {
        ticksUnseen.put(path, 0);
    }

    /** For once a second. Returns the path of one that has been missing for too long. */
    Optional<String> tick() {
        if (!isOldest()) {
            ticksUnseen.replaceAll((path, ticks) -> 0);
            return Optional.empty();
        }
        ticksUnseen.replaceAll((path, ticks) -> ticks + 1);
        for (String path : ticksUnseen.keySet()) {
            system.classicSystem()
                    .actorSelection(path)
                    .resolveOne(Duration.ofSeconds(PATIENCE_TICKS))
                    .thenRun(() -> ticksUnseen.put(path, 0));
        }
        return ticksUnseen.entrySet().stream()
                .filter(each -> each.getValue() > PATIENCE_TICKS)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private boolean isOldest() {
        Cluster cluster = Cluster.get(system);
        Member self = cluster.selfMember();
        return self.status().equals(MemberStatus.up())
                && StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
                        .noneMatch(other -> other.hasRole(PekkoConfig.STORAGE_ROLE) && other.isOlderThan(self));
    }
}
