package farthing.actors;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.actors.link.Link;
import farthing.actors.link.Transport;
import farthing.actors.link.Weather;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.PekkoConfig;
import farthing.actors.runtime.Spawner;
import farthing.protocols.directory.Catalog;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;

/** Three nodes' links in one actor system, which a test furnishes with the actors that it is about. */
public final class TestNodes implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofSeconds(30);
    public static final List<String> SITES = List.of("a", "b", "c");
    public static final Topology TOPOLOGY = new Topology(
            SITES.stream().map(name -> new Site(name, 0.1, Map.of(), 0.1)).toList(),
            Map.of("a", Map.of("b", 1.0, "c", 1.0), "b", Map.of("c", 1.0)));

    /** One node. */
    public record Parts(Spawner spawner, ClusterState state, Link link) {
        public NodeId id() {
            return state.self().id();
        }
    }

    public final ActorTestKit kit = ActorTestKit.create(PekkoConfig.CORE);
    public final Weather weather = new Weather(false, true);
    public final List<Parts> nodes = new ArrayList<>();

    public TestNodes() {
        for (int index = 0; index < SITES.size(); index++) {
            Spawner spawner = new Spawner(kit.system());
            ClusterState state = new ClusterState(
                    new Member(new NodeId(index + 1L), SITES.get(index), new Address("node", index)), 1);
            Transport transport = (to, frame) -> nodes.get(to.port()).link().receive(frame);
            nodes.add(new Parts(spawner, state, new Link(spawner, state, TOPOLOGY, weather, transport)));
        }
    }

    public Catalog catalog() {
        return Catalog.founding(
                1, TOPOLOGY, nodes.stream().map(node -> node.state().self()).toList());
    }

    /** Makes them a cluster, and waits until each link knows its peers. */
    public void found() {
        Catalog catalog = catalog();
        nodes.forEach(node -> node.state().publish(catalog, new Voters(1, catalog.firstVoters())));
        kit.createTestProbe()
                .awaitAssert(
                        PATIENCE,
                        () -> assertThat(nodes)
                                .allMatch(node -> nodes.stream()
                                        .allMatch(peer -> node.link().peers().isUp(peer.id()))));
    }

    @Override
    public void close() {
        weather.close();
        kit.shutdownTestKit();
    }
}
