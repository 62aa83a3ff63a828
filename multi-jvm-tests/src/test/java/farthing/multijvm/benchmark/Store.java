package farthing.multijvm.benchmark;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Program;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cluster under comparison, as its clients see it. */
interface Store {
    /** One client's way to one node. It has one request under way at a time. */
    interface Session extends AutoCloseable {
        void put(String key, byte[] value);

        /** Returns the value's length. */
        int get(String key);

        @Override
        default void close() {}
    }

    Session connect(int node);

    List<Program> servers();

    default double processorSeconds() {
        return servers().stream()
                .mapToDouble(
                        server -> new Usage(server.handle()).processorTime().toNanos() / 1e9)
                .sum();
    }

    /** Farthing's bucket "data", over S3. */
    record OverS3(List<Node> nodes, @Nullable AccessKey signer) implements Store {
        @Override
        public Session connect(int node) {
            return session(new Line(
                    nodes.get(node).client().port(), signer == null ? request -> {} : new Signer(signer)::sign));
        }

        static Session session(Line line) {
            return new Session() {
                @Override
                public void put(String key, byte[] value) {
                    line.put("/data/" + key, value);
                }

                @Override
                public int get(String key) {
                    return line.get("/data/" + key).length;
                }

                @Override
                public void close() {
                    line.close();
                }
            };
        }

        @Override
        public List<Program> servers() {
            return nodes.stream().map(Node::program).toList();
        }
    }
}
