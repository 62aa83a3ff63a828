package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Operations that clients record from any thread, for the check command. */
public final class History {
    private final Queue<String> lines = new ConcurrentLinkedQueue<>();

    /** Times are those of {@link System#nanoTime}. An operation that did not succeed may still take effect. */
    public void add(
            String operation, String key, @Nullable String value, long start, long end, boolean succeeded, int client) {
        lines.add(JsonNodeFactory.instance
                .objectNode()
                .put("op", operation)
                .put("key", key)
                .put("value", value)
                .put("start", start)
                .put("end", end)
                .put("outcome", succeeded ? "ok" : "unknown")
                .put("client", client)
                .toString());
    }

    /** Returns the checker's verdict, and forgets the operations. The file stays only if the check fails. */
    public String assertLinearizable(Path file) {
        Disk.write(file, String.join("\n", lines));
        Jar.Result verdict = Jar.light().run(file.getParent(), List.of("check", file.toString()));
        assertThat(verdict.exitCode())
                .as("checking %s: %s%s", file, verdict.output(), verdict.errors())
                .isZero();
        Disk.delete(file);
        lines.clear();
        return verdict.output();
    }
}
