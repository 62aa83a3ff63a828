package farthing.multijvm.harness;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The dev command: every site in one process. Closing it kills the process and deletes its data. */
public final class Dev implements AutoCloseable {
    private final Path folder;
    private final Jar jar;
    private final int sites;
    private final List<String> flags;
    private int port;
    private @Nullable AccessKey root;
    private @Nullable Authority authority;
    private @Nullable Program program;

    /** The count of sites is that of the topology in the flags, or 9 for the built-in one. */
    public Dev(Path folder, Jar jar, int sites, List<String> flags) {
        this.folder = folder;
        this.jar = jar;
        this.sites = sites;
        this.flags = flags;
        this.port = Ports.take(sites);
    }

    /** Starts the process and waits until it serves. */
    public Dev start() {
        List<String> arguments = new ArrayList<>(List.of("dev", "--port", Integer.toString(port)));
        arguments.addAll(flags);
        if (authority != null) {
            arguments.add("--tls-cert=" + authority.nodeFile());
        }
        program = (root == null ? jar : jar.withEnvironment(root.asRoot())).start(log(), arguments);
        Await.untilAsserted("dev is ready", () -> {
            if (!program().isAlive()) {
                throw new IllegalStateException("dev has exited:\n" + Disk.read(log()));
            }
            client(0).admin("health");
        });
        return this;
    }

    /** Counts from the next start. */
    public Dev withOtherPorts() {
        port = Ports.take(sites);
        return this;
    }

    /** Requests then need a key. Its own clients send this one. */
    public Dev withRoot(AccessKey key) {
        root = key;
        return this;
    }

    public Dev withHttps(Authority issuer) {
        authority = issuer;
        return this;
    }

    public Client client(int site) {
        Client client = authority == null ? new Client(port + site) : Client.overTls(port + site, authority);
        return root == null ? client : client.as(root);
    }

    public List<Client> clients() {
        return IntStream.range(0, sites).mapToObj(this::client).toList();
    }

    public Path data() {
        return folder.resolve("farthing-data");
    }

    public Path data(String site) {
        return data().resolve("node-" + site);
    }

    public Path log() {
        return folder.resolve("dev.log");
    }

    public Program program() {
        return requireNonNull(program, "dev was never started");
    }

    @Override
    public void close() {
        if (program != null) {
            program.close();
        }
        Disk.delete(data());
    }
}
