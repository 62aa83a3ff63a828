package farthing.protocols.placement;

import static farthing.protocols.simulation.Script.abd;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.proxy.Swept;
import farthing.protocols.register.Command;
import farthing.protocols.register.Version;
import farthing.protocols.simulation.Call;
import farthing.protocols.simulation.Script;
import farthing.protocols.simulation.Script.Exchange;
import farthing.protocols.view.View;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a sweep must list and copy. Its pages hold two keys here. */
class SweepTest {
    @Test
    void findsAKeyThatOnlyAWriteQuorumHas() {
        Script script = new Script(abd("abcde", 4, 2));
        script.at('a').startPut("key", "value");
        script.at('a').exchange().exchangeWith("ab").restart();

        moveToFgh(script);

        assertThat(script.at('f').get("key")).isEqualTo("value");
    }

    @Test
    void fencesEnoughToStopAStaleReadAfterTheMove() {
        Script script = new Script(abd("abcde", 2, 4));
        script.at('a').put("key", "old");

        moveToFgh(script);
        script.at('f').put("key", "new");

        assertThat(script.at('a').get("key")).isEqualTo("new");
    }

    @Test
    void letsNoWriteFinishInTheOldLayoutBehindIt() {
        Script script = new Script(abd("abc", 2, 2));
        Call<Version> stale = script.at('a').startPut("key", "value");
        script.at('a').exchange();

        moveToFgh(script);
        stale.finish();

        assertThat(script.at('f').get("key")).isEqualTo("value");
    }

    @Test
    void listsTombstonesSoThatAReplicaWhichMissedADeleteBringsNothingBack() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').put("key", "value");
        script.at('a').reaching("ab").delete("key");

        moveToFgh(script);

        assertThat(script.at('f').get("key")).isNull();
    }

    @Test
    void cutsEachPageAtTheSmallestTruncatedReply() {
        Script script = new Script(abd("abc", 2, 2));
        List.of("1", "2", "3").forEach(key -> script.at('a').reaching("ab").put(key, "at b"));
        List.of("4", "5", "6").forEach(key -> script.at('a').reaching("ac").put(key, "at c"));

        moveToFgh(script);

        assertThat(script.at('f').list()).containsOnlyKeys("1", "2", "3", "4", "5", "6");
    }

    @Test
    void carriesTheFloorOfPurgedTombstones() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').put("key", "value");
        Version tombstone = script.at('a').delete("key");
        script.idle(Script.GRACE.plusSeconds(5));
        assertThat(script.at('b').record("key").isEmpty()).isTrue();

        moveToFgh(script);

        assertThat(script.at('f').put("key", "again").tag().counter())
                .isGreaterThan(tombstone.tag().counter());
    }

    @Test
    void aQuorumChangeCopiesOnlyWhatIsShortOfTheNewWriteQuorum() {
        Script script = new Script(abd("abcde", 3, 3));
        script.at('a').reaching("abcd").put("enough", "value");
        script.at('a').reaching("abc").put("short", "value");
        script.beginMove(abd("abcde", 2, 4), "f");

        List<Exchange> sweep = script.during(() -> script.finishMove('f', "f"));

        assertThat(sweep)
                .filteredOn(Exchange::carriesPayload)
                .extracting(exchange -> ((Command.OnKey) exchange.command()).key())
                .containsOnly(Key.of("short"));
        assertThat(script.at('f').reaching("de").get("short")).isEqualTo("value");
    }

    @Test
    void pagesBeyondThoseThatMayRunAtOnceWaitTheirTurn() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').put("key", "value");
        View.Moving view = script.beginMove(abd("fgh", 2, 2), "f");

        List<Call<Swept>> pages = IntStream.range(0, 40)
                .mapToObj(page -> script.at('f').startSweep(view, Key.EMPTY))
                .toList();

        pages.forEach(page -> assertThat(page.finish().keys()).isEqualTo(1));
    }

    private static void moveToFgh(Script script) {
        script.beginMove(abd("fgh", 2, 2), "f");
        script.finishMove('f', "f");
    }
}
