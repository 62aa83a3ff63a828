package farthing.multijvm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Ports;
import farthing.multijvm.harness.Program;
import io.etcd.jetcd.ByteSequence;
import io.etcd.jetcd.KV;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Members of etcd on loopback, with its default durability and linearizable reads. */
final class Etcd implements AutoCloseable {
    private static final String PROGRAM = System.getProperty("etcd", "/usr/bin/etcd");

    private final Path folder;
    private final List<Integer> clientPorts = new ArrayList<>();
    private final List<Program> members = new ArrayList<>();
    private final List<io.etcd.jetcd.Client> channels = new ArrayList<>();

    /** Each member listens for its peers on one port, and is called at the other. */
    Etcd(Path folder, List<Integer> listening, List<Integer> called, String... flags) {
        this.folder = folder;
        assertThat(Path.of(PROGRAM))
                .as("etcd; install etcd-server, or give -Detcd=PATH")
                .isExecutable();
        String cluster = IntStream.range(0, called.size())
                .mapToObj(index -> "m" + index + "=" + url(called.get(index)))
                .collect(Collectors.joining(","));
        for (int index = 0; index < called.size(); index++) {
            clientPorts.add(Ports.take(1));
            String clients = url(clientPorts.get(index));
            List<String> command = new ArrayList<>(List.of(
                    PROGRAM,
                    "--name=m" + index,
                    "--data-dir=" + folder.resolve("m" + index),
                    "--listen-client-urls=" + clients,
                    "--advertise-client-urls=" + clients,
                    "--listen-peer-urls=" + url(listening.get(index)),
                    "--initial-advertise-peer-urls=" + url(called.get(index)),
                    "--initial-cluster=" + cluster,
                    "--logger=zap",
                    "--log-level=error",
                    "--quota-backend-bytes=" + (8L << 30)));
            command.addAll(List.of(flags));
            Path output = folder.resolve("m" + index + ".out");
            members.add(new Program(command, folder, output, output));
        }
    }

    Etcd awaitReady() {
        for (int port : clientPorts) {
            Await.untilAsserted(
                    "etcd is healthy",
                    () -> new Client(port).send("GET", "/health", "").expect(200));
            channels.add(io.etcd.jetcd.Client.builder().endpoints(url(port)).build());
        }
        return this;
    }

    void leadFrom(int member) {
        JsonNode status = new Client(clientPorts.get(member))
                .send("POST", "/v3/maintenance/status", "{}")
                .expect(200)
                .json();
        new Client(clientPorts.get(leader()))
                .send(
                        "POST",
                        "/v3/maintenance/transfer-leadership",
                        "{\"targetID\": " + status.at("/header/member_id") + "}")
                .expect(200);
        Await.until("the member leads", () -> leader() == member);
    }

    int leader() {
        return IntStream.range(0, members.size())
                .filter(index -> {
                    JsonNode status = new Client(clientPorts.get(index))
                            .send("POST", "/v3/maintenance/status", "{}")
                            .expect(200)
                            .json();
                    return status.path("leader").equals(status.at("/header/member_id"));
                })
                .findFirst()
                .orElse(-1);
    }

    /** All sessions with a member share one channel, as etcd's clients do, which spares it many system calls. */
    Store overGrpc() {
        return store(node -> new Store.Session() {
            private final KV values = channels.get(node).getKVClient();

            @Override
            public void put(String key, byte[] value) {
                values.put(ByteSequence.from(key, UTF_8), ByteSequence.from(value))
                        .join();
            }

            @Override
            public int get(String key) {
                return values.get(ByteSequence.from(key, UTF_8))
                        .join()
                        .getKvs()
                        .get(0)
                        .getValue()
                        .size();
            }
        });
    }

    Store overGateway() {
        return store(node -> new Store.Session() {
            private final Line line = new Line(clientPorts.get(node), request -> {});

            @Override
            public void put(String key, byte[] value) {
                line.post(
                        "/v3/kv/put",
                        "{\"key\":\"" + base64(key.getBytes(UTF_8)) + "\",\"value\":\"" + base64(value) + "\"}");
            }

            @Override
            public int get(String key) {
                String answer = line.post("/v3/kv/range", "{\"key\":\"" + base64(key.getBytes(UTF_8)) + "\"}");
                int start = answer.indexOf("\"value\":\"") + "\"value\":\"".length();
                return Base64.getDecoder().decode(answer.substring(start, answer.indexOf('"', start))).length;
            }

            @Override
            public void close() {
                line.close();
            }
        });
    }

    @Override
    public void close() {
        channels.forEach(io.etcd.jetcd.Client::close);
        members.forEach(Program::close);
        IntStream.range(0, members.size()).forEach(index -> Disk.delete(folder.resolve("m" + index)));
    }

    private Store store(IntFunction<Store.Session> sessions) {
        return new Store() {
            @Override
            public Session connect(int node) {
                return sessions.apply(node);
            }

            @Override
            public List<Program> servers() {
                return members;
            }
        };
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static String url(int port) {
        return "http://127.0.0.1:" + port;
    }
}
