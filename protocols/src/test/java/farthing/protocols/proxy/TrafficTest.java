package farthing.protocols.proxy;

import static farthing.protocols.simulation.Script.abd;
import static farthing.protocols.simulation.Script.cas;
import static farthing.protocols.simulation.Script.names;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.planner.ThroughputPlans;
import farthing.protocols.register.Command;
import farthing.protocols.replica.Replica;
import farthing.protocols.simulation.Call;
import farthing.protocols.simulation.Script;
import farthing.protocols.simulation.Script.Exchange;
import farthing.protocols.view.Placement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** How many rounds a request takes, and where its values travel. */
class TrafficTest {
    @Test
    void aSettledGetTakesOneRoundWithEitherProtocol() {
        for (Placement placement : List.of(abd("abc", 2, 2), abd("abcde", 2, 4), cas("abcde", 3, 2, 4, 4, 4))) {
            Script script = new Script(placement);
            script.at('a').put("key", "value");

            Call<Found> get = script.at('j').startGet("key");
            script.at('j').exchange();

            assertThat(script.during(get::finish)).isEmpty();
            assertThat(get.outcome().rounds()).isEqualTo(1);
        }
    }

    @Test
    void aPutTakesTwoRoundsWithAbdAndThreeWithCas() {
        assertThat(new Script(abd("abc", 2, 2))
                        .at('j')
                        .startPut("key", "value")
                        .outcome()
                        .rounds())
                .isEqualTo(2);
        assertThat(new Script(cas("abcde", 3, 2, 4, 4, 4))
                        .at('j')
                        .startPut("key", "value")
                        .outcome()
                        .rounds())
                .isEqualTo(3);
    }

    @Test
    void anAbdGetTakesItsValueFromTheLocalReplica() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').put("key", "value");

        List<Exchange> get = script.during(() -> script.at('c').get("key"));

        assertThat(get)
                .filteredOn(Exchange::carriesPayload)
                .extracting(Exchange::to)
                .containsExactly('c');
    }

    @Test
    void aGetThatHoldsTheCurrentValueMovesNone() {
        Script script = new Script(cas("abcde", 3, 2, 4, 4, 4));
        script.at('a').put("key", "value");
        Found held = script.at('j').startGet("key").finish();

        assertThat(script.during(() -> script.at('j').startGet("key", held).finish()))
                .isNotEmpty()
                .noneMatch(Exchange::carriesPayload);
    }

    @Test
    void plannedRoutesAreAskedInPlaceOfTheNearestSites() {
        Script script = plannedFarFromJ();

        List<Exchange> put = script.during(() -> script.at('j').put("key", "value"));
        List<Exchange> get = script.during(() -> script.at('j').get("key"));

        assertThat(put).extracting(Exchange::to).containsOnly('a', 'b', 'c');
        assertThat(get).extracting(Exchange::to).containsExactly('a', 'b', 'c');
        assertThat(get)
                .filteredOn(Exchange::carriesPayload)
                .extracting(Exchange::to)
                .containsExactly('b');
    }

    @Test
    void aRouteIsWidenedWhenAPlannedSiteIsSilent() {
        Script script = plannedFarFromJ();
        script.at('j').put("key", "value");

        Call<Found> get = script.at('j').startGet("key");
        script.at('j').loseRequestsTo("a");

        assertThat(script.during(get::finish)).extracting(Exchange::to).containsExactly('b', 'c', 'd', 'e');
        assertThat(get.outcome().rounds()).isEqualTo(2);
    }

    @Test
    void aPlannedSiteThatIsKnownToBeDownCostsNoRound() {
        Script script = plannedFarFromJ();
        script.at('j').put("key", "value");
        script.at('a').stop();

        assertThat(script.at('j').startGet("key").outcome().rounds()).isEqualTo(1);
    }

    @Test
    void aFetchGoesToAReplicaThatHasShownItsFragmentNotToOneThatHasNone() {
        Script script = new Script(cas("abcde", 3, 4, 4, 4, 4));
        Route route = new Route(names("abcd"), names("abc"), names("abcd"), names("bcde"), names("abcd"));
        script.route(new Routing(Map.of("j", route), Set.of("a")));
        script.at('j').put("key", "value");

        Call<Found> get = script.at('j').startGet("key");

        assertThat(script.during(get::finish))
                .filteredOn(exchange -> exchange.command() instanceof Command.Fetch)
                .extracting(Exchange::to)
                .containsExactly('d');
        assertThat(get.outcome().rounds()).isEqualTo(2);
    }

    @Test
    void aTunedBucketsPhasesGoOnlyToEachKeysQuorumsAndNothingFollowsInTheBackground() {
        Placement plain = abd("abcde", 3, 3);
        Map<Key, Quorums> overrides = Map.of(Key.of("read"), new Quorums(1, 5), Key.of("written"), new Quorums(5, 1));
        Script script = new Script(new Placement(plain.store(), plain.layout(), plain.nodes(), overrides));
        script.route(ThroughputPlans.routing(plain.layout()));

        assertReaches(script, "read", "a", "abcde");
        assertReaches(script, "written", "abcde", "a");
        assertReaches(script, "other", "abc", "abc");
        assertThat(script.during(() -> script.idle(Script.GRACE))).isEmpty();
    }

    private static void assertReaches(Script script, String key, String readQuorum, String writeQuorum) {
        List<Exchange> put = script.during(() -> {
            script.at('a').put(key, "value");
            script.idle(Replica.TICK);
        });
        assertThat(recipients(put, Command.QueryCounter.class)).isEqualTo(readQuorum);
        assertThat(recipients(put, Command.Store.class)).isEqualTo(writeQuorum);
        assertThat(recipients(put, Command.Settle.class)).isEqualTo(writeQuorum);
        assertThat(recipients(script.during(() -> script.at('a').get(key)), Command.class))
                .isEqualTo(readQuorum);
    }

    private static String recipients(List<Exchange> exchanges, Class<? extends Command> type) {
        return exchanges.stream()
                .filter(exchange -> type.isInstance(exchange.command()))
                .map(exchange -> String.valueOf(exchange.to()))
                .sorted()
                .collect(Collectors.joining());
    }

    private static Script plannedFarFromJ() {
        Script script = new Script(abd("abcde", 3, 3));
        Route route = new Route(names("abc"), names("b"), names("abc"), names("abc"), List.of());
        script.route(new Routing(Map.of("j", route), Set.of("d", "e")));
        return script;
    }
}
