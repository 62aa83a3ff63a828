package farthing.actors.site;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import farthing.actors.TestNodes;
import farthing.actors.manager.Managers;
import farthing.actors.runtime.PekkoConfig;
import farthing.actors.runtime.Singletons;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VigilTest {
    private final ActorTestKit kit = ActorTestKit.create(ConfigFactory.parseMap(Map.of(
                    "pekko.cluster.roles",
                    List.of(PekkoConfig.STORAGE_ROLE),
                    "pekko.remote.artery.canonical.hostname",
                    "127.0.0.1",
                    "pekko.remote.artery.canonical.port",
                    0))
            .withFallback(PekkoConfig.SITE));

    @AfterEach
    void stop() {
        kit.shutdownTestKit();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aSingletonThatAStrayHandOverHasEndedIsMissed(int which) throws ReflectiveOperationException {
        ActorSystem classic = kit.system().classicSystem();
        Managers.start(kit.system(), null);
        List<String> paths =
                List.of(Managers.COORDINATOR_PATH, Singletons.offer(kit.system(), "lone", Behaviors.empty()));
        Vigil vigil = new Vigil(kit.system());
        paths.forEach(vigil::watch);
        for (int tick = 0; tick < 2 * Vigil.PATIENCE_TICKS; tick++) {
            assertThat(vigil.tick()).as("outside a cluster").isEmpty();
        }
        Cluster.get(classic).join(Cluster.get(classic).selfAddress());
        kit.createTestProbe()
                .awaitAssert(
                        TestNodes.PATIENCE,
                        () -> assertThat(paths)
                                .allSatisfy(path -> assertThat(
                                                classic.actorSelection(path).resolveOne(TestNodes.PATIENCE))
                                        .succeedsWithin(TestNodes.PATIENCE)));

        String ended = paths.get(which);
        classic.actorSelection(ended.substring(0, ended.lastIndexOf('/'))).tell(handOverToMe(), ActorRef.noSender());

        kit.createTestProbe()
                .awaitAssert(
                        TestNodes.PATIENCE,
                        Duration.ofMillis(10),
                        () -> assertThat(vigil.tick()).contains(ended));
    }

    private static Object handOverToMe() throws ReflectiveOperationException {
        return Class.forName("org.apache.pekko.cluster.singleton.ClusterSingletonManager$Internal$HandOverToMe$")
                .getField("MODULE$")
                .get(null);
    }
}
