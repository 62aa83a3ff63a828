package farthing.protocols.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Marks;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One replica that answers every request after a set time, however busy that makes it. */
class LatenessTest {
    private static final GroupId GROUP = new GroupId(1, 0);
    private static final NodeId REPLICA = new NodeId(2);

    private final List<Request> sent = new ArrayList<>();
    private final Proxy proxy = new Proxy(
            new NodeId(1),
            "a",
            1,
            new Peers() {
                @Override
                public boolean isUp(NodeId node) {
                    return true;
                }

                @Override
                public Duration roundTrip(NodeId node) {
                    return Duration.ZERO;
                }
            },
            new ProxyLimits(Duration.ofSeconds(8), 10, 1 << 20, 10, 1 << 20),
            (to, request) -> sent.add(request));
    private long now;

    @BeforeEach
    void learnTheView() {
        proxy.learn(
                GROUP,
                new View.Stable(1, new Placement(1, new Layout.Abd(List.of("b"), 1, 1), List.of(REPLICA), Map.of())));
    }

    @Test
    void aBusyReplicaSoonStopsBeingAskedTwice() {
        List<Integer> requests =
                IntStream.range(0, 10).mapToObj(read -> readAnswering(0, 500)).toList();

        assertThat(requests.get(0)).isGreaterThan(1);
        assertThat(requests.subList(3, 10)).containsOnly(1);
    }

    @Test
    void lostRequestsDoNotMakeTheProxyMorePatient() {
        List<Integer> requests =
                IntStream.range(0, 10).mapToObj(read -> readAnswering(1, 500)).toList();

        assertThat(requests).containsOnly(requests.get(0));
    }

    /** Answers one copy of the request, and returns how many were sent by then. */
    private int readAnswering(int copy, long afterMillis) {
        sent.clear();
        List<Outcome<Found>> outcomes = new ArrayList<>();
        proxy.head(GROUP, Key.of("key"), now, outcomes::add);
        for (long until = now + afterMillis; now < until; now += Proxy.TICK.toMillis()) {
            proxy.tick(now);
        }
        proxy.receive(
                REPLICA,
                new Reply(sent.get(copy).id(), GROUP, new Answer.Held(Version.NONE, Marks.UNKNOWN, false, null)),
                now);
        assertThat(outcomes).singleElement().isInstanceOf(Outcome.Done.class);
        return sent.size();
    }
}
