package farthing.actors.runtime;

import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.typed.ClusterSingleton;
import org.apache.pekko.cluster.typed.ClusterSingletonSettings;
import org.apache.pekko.cluster.typed.SingletonActor;

/** Runs an actor at one storage node of the site. */
public final class Singletons {
    private Singletons() {}

    /** Offers this node as the actor's host. The site's oldest member takes it. Returns its path there. */
    public static <T> String offer(ActorSystem<?> system, String name, Behavior<T> behavior) {
        ClusterSingleton.get(system)
                .init(SingletonActor.of(
                                Behaviors.supervise(behavior)
                                        .onFailure(SupervisorStrategy.restartWithBackoff(
                                                Duration.ofSeconds(1), Duration.ofSeconds(30), 0.2)),
                                name)
                        .withSettings(ClusterSingletonSettings.create(system).withRole(PekkoConfig.STORAGE_ROLE)));
        return "/system/singletonManager" + name + "/" + name;
    }
}
