package farthing.http;

import com.typesafe.config.ConfigFactory;
import farthing.http.RawClient.Received;
import farthing.http.auth.Credentials;
import farthing.http.wire.HttpLimits;
import farthing.protocols.node.Address;
import farthing.protocols.policy.Policy;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a server of its own on a free port, with the empty bucket "box". */
public abstract class ServerFixture {
    private static final Duration DRAIN_WAIT = Duration.ofMillis(100);
    private static ActorSystem<Void> system;

    protected final FakeAdmin admin = new FakeAdmin();
    final FakeObjects objects = new FakeObjects(admin);
    protected HttpServer server;
    private Duration quietTime = Duration.ofMinutes(1);
    private final List<HttpServer> started = new ArrayList<>();

    @BeforeAll
    static void startSystem() {
        system = ActorSystem.create(Behaviors.empty(), "http", ConfigFactory.parseString("pekko.loglevel = WARNING"));
    }

    @AfterAll
    static void stopSystem() {
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().join();
    }

    @BeforeEach
    void startServer() {
        objects.transfers.system = system;
        admin.putBucket("box", Policy.DEFAULT, true).toCompletableFuture().join();
        useLimits(64, 8 << 20, Duration.ofSeconds(30));
    }

    @AfterEach
    void stopServers() {
        started.forEach(each -> each.stop(Duration.ZERO).toCompletableFuture().join());
    }

    void useQuietTime(Duration time) {
        quietTime = time;
        useLimits(64, 8 << 20, Duration.ofSeconds(30));
    }

    void useLimits(int connections, long receivingBytes, Duration bodyTime) {
        server = bind(0, new HttpLimits(connections, receivingBytes, bodyTime, quietTime, DRAIN_WAIT));
        started.add(server);
    }

    /** Null for plain HTTP. */
    @Nullable
    SSLContext tls() {
        return null;
    }

    HttpServer bind(int port, HttpLimits limits) {
        return HttpServer.bind(system, new Address("127.0.0.1", port), tls(), objects, admin, root(), limits)
                .toCompletableFuture()
                .join();
    }

    /** Empty for an open node. */
    Optional<Credentials> root() {
        return Optional.empty();
    }

    RawClient connect() throws IOException {
        return new RawClient(server.port());
    }

    Received call(String methodAndTarget, String... headers) throws IOException {
        try (RawClient client = connect()) {
            client.send(RawClient.head(methodAndTarget, headers));
            return methodAndTarget.startsWith("HEAD") ? client.receiveHead() : client.receive();
        }
    }

    Received send(String methodAndTarget, String body, String... headers) throws IOException {
        String[] all = Arrays.copyOf(headers, headers.length + 1);
        all[headers.length] = "Content-Length: " + body.length();
        try (RawClient client = connect()) {
            return client.send(RawClient.head(methodAndTarget, all) + body).receive();
        }
    }
}
