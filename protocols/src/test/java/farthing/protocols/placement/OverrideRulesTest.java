package farthing.protocols.placement;

import static farthing.protocols.simulation.Script.abd;
import static farthing.protocols.simulation.Script.names;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import farthing.protocols.layout.Routing;
import farthing.protocols.register.Command;
import farthing.protocols.register.Version;
import farthing.protocols.simulation.Call;
import farthing.protocols.simulation.Script;
import farthing.protocols.simulation.Script.Exchange;
import farthing.protocols.view.Placement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes of single keys' quorums on five sites that all stand by, so that values reach only write quorums. */
class OverrideRulesTest {
    private static final Quorums READ_ONE = new Quorums(1, 5);
    private static final Quorums WRITE_ONE = new Quorums(5, 1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void requestsGoOnlyToTheirQuorumsAndNothingIsRepairedLater(int read) {
        int write = 6 - read;
        Script script = standingBy(tuned(3, Map.of("key", new Quorums(read, write))));

        List<Exchange> put = script.during(() -> script.at('a').put("key", "value"));
        List<Exchange> near = script.during(() -> script.at('a').get("key"));
        List<Exchange> far = script.during(() -> script.at('e').get("key"));

        assertThat(sent(put, Command.QueryCounter.class)).hasSize(read);
        assertThat(sent(put, Command.Store.class)).hasSize(write);
        assertThat(sent(put, Command.Settle.class)).hasSize(write);
        assertThat(put).hasSize(read + 2 * write);
        assertThat(sent(near, Command.Query.class)).hasSize(read).isEqualTo(near);
        assertThat(sent(far, Command.Query.class)).hasSize(read);
        assertThat(sent(far, Command.Fetch.class)).hasSize(write == 5 ? 0 : 1).hasSize(far.size() - read);
        assertThat(script.during(() -> script.idle(Script.GRACE.multipliedBy(2))))
                .isEmpty();
        assertThat("abcde"
                        .chars()
                        .filter(name -> !script.at((char) name).record("key").isEmpty()))
                .hasSize(write);
    }

    @Test
    void anAddedOverrideIsToppedUp() {
        assertToppedUp(tuned(5, Map.of()), tuned(5, Map.of("key", READ_ONE)));
    }

    @Test
    void aChangedOverrideIsToppedUp() {
        assertToppedUp(tuned(3, Map.of("key", WRITE_ONE)), tuned(3, Map.of("key", READ_ONE)));
    }

    @Test
    void aRemovedOverrideIsToppedUpEvenAsTheTailsWriteQuorumFalls() {
        assertToppedUp(tuned(1, Map.of("key", WRITE_ONE)), tuned(3, Map.of()));
    }

    @Test
    void aRisingTailIsToppedUpThoughItHasNoOverride() {
        assertToppedUp(tuned(5, Map.of()), tuned(1, Map.of("other", WRITE_ONE)));
    }

    @Test
    void aTombstoneIsToppedUpAndPurgedLater() {
        Script script = standingBy(tuned(5, Map.of()));
        script.at('e').put("key", "value");
        script.at('a').startDelete("key");
        script.at('a').exchange().exchangeWith("a").restart();

        move(script, tuned(5, Map.of("key", READ_ONE)));

        assertThat(script.at('e').get("key")).isNull();
        script.tellReplicas("abcde");
        script.idle(Script.GRACE.multipliedBy(2));
        assertThat("abcde".chars())
                .allMatch(
                        name -> script.at((char) name.intValue()).record("key").isEmpty());
    }

    @Test
    void theSweepTouchesOnlyKeysWhoseWriteQuorumRises() {
        Script script = standingBy(tuned(3, Map.of("kept", WRITE_ONE)));
        List<String> keys = List.of("1", "2", "3", "4", "5", "falls", "kept", "up1", "up2", "up3");
        keys.forEach(key -> script.at('a').put(key, "value"));
        Placement next = tuned(
                3, Map.of("kept", WRITE_ONE, "falls", WRITE_ONE, "up1", READ_ONE, "up2", READ_ONE, "up3", READ_ONE));

        List<Exchange> sweep = script.during(() -> move(script, next));

        assertThat(sent(sweep, Command.OnKey.class))
                .extracting(
                        exchange -> ((Command.OnKey) exchange.command()).key().toString())
                .containsOnly("up1", "up2", "up3");
        assertThat(sent(sweep, Command.ListKeys.class))
                .as("a fence at each site for each of two pages")
                .hasSize(2 * 5)
                .allMatch(exchange -> ((Command.ListKeys) exchange.command()).limit() == 1);
        assertThat(script.at('e').list()).containsOnlyKeys(keys);
    }

    @Test
    void aStaleReadOfOneReplicaIsFencedThoughNothingIsCopied() {
        Script script = standingBy(tuned(3, Map.of("key", READ_ONE)));
        script.at('j').put("key", "old");

        script.beginMove(tuned(3, Map.of()), "a");
        script.finishMove('a', "a");
        script.at('a').put("key", "new");

        assertThat(script.at('j').get("key")).isEqualTo("new");
    }

    @Test
    void aStaleWriteCannotFinishAtItsSmallQuorumBehindTheTopUp() {
        Script script = standingBy(tuned(3, Map.of("key", WRITE_ONE)));
        Call<Version> stale = script.at('j').startPut("key", "value");
        script.at('j').exchange();

        script.beginMove(tuned(3, Map.of("key", READ_ONE)), "a");
        script.finishMove('a', "a");
        stale.finish();

        assertThat(script.at('a').get("key")).isEqualTo("value");
    }

    @Test
    void aKeyWhoseQuorumsChangeIsReadAtTheOldLargestQuorumDuringTheMove() {
        Script script = standingBy(tuned(3, Map.of("key", WRITE_ONE)));
        script.at('a').put("key", "value");

        script.beginMove(tuned(3, Map.of("key", READ_ONE)), "e");

        assertThat(script.at('e').get("key")).isEqualTo("value");
    }

    @Test
    void aKeyWhoseQuorumsStayKeepsThemDuringTheMove() {
        Script script = standingBy(tuned(3, Map.of("key", READ_ONE)));
        script.beginMove(tuned(3, Map.of("key", READ_ONE, "other", WRITE_ONE)), "e");
        script.at('a').put("key", "stale proxy");

        assertThat(script.during(() -> assertThat(script.at('e').get("key")).isEqualTo("stale proxy")))
                .hasSize(1);
        script.at('e').put("key", "current proxy");
        assertThat(script.at('a').get("key")).isEqualTo("current proxy");
    }

    @Test
    void aFloorFromAnEarlierStoreReachesTheReplicasThatASmallerReadQuorumAsks() {
        Script script = standingBy(abd("fgh", 2, 2));
        script.at('f').put("key", "value");
        Version tombstone = script.at('f').delete("key");
        script.idle(Script.GRACE.plusSeconds(5));
        script.at('e').stop();
        move(script, tuned(3, Map.of()));
        script.at('e').resume();

        move(script, tuned(3, Map.of("key", READ_ONE)));

        assertThat(script.at('e').put("key", "again").tag().counter())
                .isGreaterThan(tombstone.tag().counter());
    }

    private static void assertToppedUp(Placement from, Placement to) {
        Script script = standingBy(from);
        script.at('a').put("key", "value");

        move(script, to);

        assertThat(script.at('e').get("key")).isEqualTo("value");
    }

    private static void move(Script script, Placement to) {
        script.beginMove(to, "b");
        script.finishMove('b', Script.EVERYONE);
    }

    private static List<Exchange> sent(List<Exchange> exchanges, Class<? extends Command> kind) {
        return exchanges.stream()
                .filter(exchange -> kind.isInstance(exchange.command()))
                .toList();
    }

    private static Script standingBy(Placement placement) {
        Script script = new Script(placement);
        script.route(new Routing(Map.of(), Set.copyOf(names("abcde"))));
        return script;
    }

    private static Placement tuned(int tailRead, Map<String, Quorums> overrides) {
        Placement tail = abd("abcde", tailRead, 6 - tailRead);
        Map<Key, Quorums> own = new HashMap<>();
        overrides.forEach((key, quorums) -> own.put(Key.of(key), quorums));
        return new Placement(tail.store(), tail.layout(), tail.nodes(), own);
    }
}
