package farthing.multijvm.harness;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A machine for one node: its ports, data folder and log stay the same while processes come and go. */
public final class Node implements AutoCloseable {
    private final Jar jar;
    private final Path folder;
    private final String name;
    private final String site;
    private final int port = Ports.take(2);
    private final List<String> flags = new ArrayList<>(List.of("--allow-faults"));
    private Client client = new Client(port);
    private List<Node> seeds = List.of();
    private @Nullable Program program;

    Node(Jar jar, Path folder, String name, String site, String topology, String config) {
        this.jar = jar;
        this.folder = folder;
        this.name = name;
        this.site = site;
        withTopology(topology);
        withConfig(config);
    }

    /** This and the other settings count from the next start. */
    public Node withTopology(String topology) {
        Disk.write(file("topology.json"), topology);
        return this;
    }

    public Node withConfig(String config) {
        Disk.write(file("config.json"), config);
        return this;
    }

    public Node withSeeds(List<Node> nodes) {
        seeds = List.copyOf(nodes);
        return this;
    }

    public Node withFlag(String flag) {
        flags.add(flag);
        return this;
    }

    public Node withHttps(Authority authority) {
        client = Client.overTls(port, authority);
        return withFlag("--tls-cert=" + authority.nodeFile());
    }

    /** The key that its {@link #client} sends. */
    public Node withClientKey(AccessKey key) {
        client = client.as(key);
        return this;
    }

    public String site() {
        return site;
    }

    public Client client() {
        return client;
    }

    /** Where other nodes reach it. */
    public String address() {
        return "127.0.0.1:" + (port + 1);
    }

    public Path data() {
        return file("data");
    }

    public Path log() {
        return file("log");
    }

    /** The id of the node that is serving here now. */
    public String id() {
        return client().admin("health").path("id").asText();
    }

    public List<String> arguments() {
        List<String> arguments = new ArrayList<>(List.of("node", "--site", site, "--data", data().toString()));
        arguments.addAll(List.of("--topology", file("topology.json").toString()));
        arguments.addAll(List.of("--config", file("config.json").toString()));
        arguments.addAll(List.of("--http", "127.0.0.1:" + port, "--bind", address()));
        arguments.addAll(List.of("--seeds", seeds.stream().map(Node::address).collect(Collectors.joining(","))));
        arguments.addAll(flags);
        return arguments;
    }

    /** Starts the process without waiting for it. */
    public Node start() {
        close();
        program = jar.start(log(), arguments());
        return this;
    }

    public Node awaitReady() {
        Await.untilAsserted(name + " is ready", () -> {
            if (!isRunning()) {
                throw new IllegalStateException(name + " has exited:\n" + Disk.read(log()));
            }
            id();
        });
        return this;
    }

    public boolean isRunning() {
        return program != null && program.isAlive();
    }

    public Program program() {
        return requireNonNull(program, "the node was never started");
    }

    /** As kill -9. */
    public void kill() {
        program().close();
    }

    /** Sends SIGTERM and waits for the exit. */
    public void terminate() {
        program().signal("TERM");
        program().awaitExit();
    }

    /** Kills the process and empties its disk, so that the next start makes a new node. */
    public Node wipe() {
        close();
        Disk.delete(data());
        return this;
    }

    @Override
    public void close() {
        if (program != null) {
            program.close();
        }
    }

    @Override
    public String toString() {
        return name;
    }

    private Path file(String ending) {
        return folder.resolve(name + "." + ending);
    }
}
