package farthing.multijvm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Node;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What Linux has counted on the connections to some nodes' ports for other nodes. It needs the program ss. */
final class Sockets {
    private static final Pattern SENT = Pattern.compile("\\bbytes_sent:(\\d+)");
    private static final Pattern RESENT = Pattern.compile("\\bbytes_retrans:(\\d+)");

    private Sockets() {}

    /** TCP payload in both directions, each byte once. A connection that has closed no longer counts. */
    static long bytesBetween(List<Node> nodes) {
        String filter = nodes.stream()
                .map(node -> "src " + node.address() + " or dst " + node.address())
                .collect(Collectors.joining(" or ", "( ", " )"));
        try {
            Process ss = new ProcessBuilder("ss", "-tinH", "state", "established", filter)
                    .redirectErrorStream(true)
                    .start();
            String table = new String(ss.getInputStream().readAllBytes(), UTF_8);
            assertThat(ss.onExit().join().exitValue()).as(table).isZero();
            return sum(SENT, table) - sum(RESENT, table);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static long sum(Pattern counter, String table) {
        return counter.matcher(table)
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }
}
