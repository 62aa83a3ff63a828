package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Node processes on loopback, with their files in one folder. Closing it kills them and leaves only the logs. */
public final class Cluster implements AutoCloseable {
    private static final int ROUND_TRIP_MS = 10;

    private final Path folder;
    private final Jar jar;
    private final String config;
    private final List<Node> nodes = new CopyOnWriteArrayList<>();
    private String topology = "";

    /** The config is the text of every node's --config file. */
    public Cluster(Path folder, Jar jar, String config) {
        this.folder = folder;
        this.jar = jar;
        this.config = config;
    }

    /** Replaces the uniform topology that the founders' sites would give, for the nodes added from now on. */
    public Cluster withTopology(String text) {
        topology = text;
        return this;
    }

    /** Founds the cluster with a node for each name: "a a b" gives two nodes at site a and one at b. */
    public List<Node> found(String sites) {
        List<Node> founders = prepare(sites);
        start(founders);
        return founders;
    }

    /** The founders, each with all of them as seeds, not yet started. */
    public List<Node> prepare(String sites) {
        List<String> names = Documents.names(sites);
        if (topology.isEmpty()) {
            topology = Documents.topology(names.stream().distinct().collect(Collectors.joining(" ")), ROUND_TRIP_MS);
        }
        List<Node> founders = names.stream().map(this::add).toList();
        founders.forEach(node -> node.withSeeds(founders));
        return founders;
    }

    /** A node that will join through those now running, not yet started. */
    public Node add(String site) {
        long number =
                1 + nodes.stream().filter(node -> node.site().equals(site)).count();
        Node node = new Node(jar, folder, site + number, site, topology, config).withSeeds(running());
        nodes.add(node);
        return node;
    }

    /** Starts nodes together, and waits until all running nodes see each other. */
    public void start(List<Node> starting) {
        starting.forEach(Node::start);
        starting.forEach(Node::awaitReady);
        awaitAcquainted();
    }

    public void awaitAcquainted() {
        List<Node> running = running();
        List<String> ids = running.stream().map(Node::id).toList();
        for (Node node : running) {
            Await.untilAsserted(
                    node + " sees all running nodes",
                    () -> assertThat(node.client().nodes())
                            .filteredOn(peer -> peer.path("status").asText().equals("up"))
                            .extracting(peer -> peer.path("id").asText())
                            .containsAll(ids));
        }
    }

    /** Waits until every running node lists just the running nodes, all active and so many voters, and nothing moves. */
    public void awaitHealed(int voters) {
        awaitAcquainted();
        List<String> ids = running().stream().map(Node::id).toList();
        Await.untilAsserted(
                "the cluster has healed",
                () -> clients().forEach(client -> {
                    Client.elements(client.admin("buckets").path("buckets")).forEach(client::assertSettled);
                    List<JsonNode> listed = client.nodes();
                    assertThat(listed)
                            .hasSameSizeAs(ids)
                            .allMatch(node -> ids.contains(node.path("id").asText())
                                    && node.path("state").asText().equals("active"));
                    assertThat(listed)
                            .filteredOn(node -> node.path("voter").asBoolean())
                            .hasSize(voters);
                }));
    }

    /** In the order of adding, from 0. */
    public Node node(int index) {
        return nodes.get(index);
    }

    public List<Node> nodes() {
        return List.copyOf(nodes);
    }

    public List<Node> running() {
        return nodes.stream().filter(Node::isRunning).toList();
    }

    /** One for each running node. */
    public List<Client> clients() {
        return running().stream().map(Node::client).toList();
    }

    /** The running node with an id. */
    public Node withId(String id) {
        return running().stream()
                .filter(node -> node.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no running node has id " + id));
    }

    @Override
    public void close() {
        nodes.forEach(Node::wipe);
    }
}
