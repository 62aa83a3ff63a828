package farthing.protocols.replica;

import static farthing.protocols.simulation.Script.abd;
import static farthing.protocols.simulation.Script.cas;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.simulation.Script;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Payloads whose bytes have changed on disk. */
class DamageTest {
    static List<Placement> placements() {
        return List.of(abd("abcd", 2, 3), cas("abcd", 2, 2, 3, 3, 3));
    }

    @ParameterizedTest
    @MethodSource("placements")
    void aBadCopyIsReadElsewhereAndRepaired(Placement placement) {
        Script script = new Script(placement);
        script.at('a').put("key", "value");
        script.idle(Duration.ofSeconds(1));
        script.at('a').corruptPayload("key");

        assertThat(script.at('a').get("key")).isEqualTo("value");
        script.idle(Replica.TICK);

        assertThat(script.at('a').hasIntactPayload("key")).isTrue();
    }

    @ParameterizedTest
    @MethodSource("placements")
    void scrubbingRepairsABadCopyThatNobodyReads(Placement placement) {
        Script script = new Script(placement);
        script.at('a').put("key", "value");
        script.at('d').corruptPayload("key");

        script.idle(Duration.ofSeconds(40));

        assertThat(script.at('d').hasIntactPayload("key")).isTrue();
    }

    @Test
    void losingTheOnlyCopyOfAnUnfinishedWriteBlocksNoRead() {
        Script script = unfinishedWriteDamagedAtA();

        assertThat(script.at('a').get("key")).isEqualTo("old");
        assertThat(script.at('a').head("key")).isEqualTo("old");
        assertThat(script.at('a').list()).containsEntry("key", "old");
    }

    @Test
    void losingTheOnlyCopyOfAnUnfinishedWriteBlocksNoMove() {
        Script script = unfinishedWriteDamagedAtA();

        script.beginMove(abd("fgh", 2, 2), "a");
        script.finishMove('a', "a");

        assertThat(script.at('a').get("key")).isEqualTo("old");
    }

    @Test
    void anAcknowledgedValueIsNotPassedOverWhileItsGoodCopyIsAway() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('j').put("key", "old");
        script.at('j').reaching("ab").put("key", "new");
        script.at('a').corruptPayload("key");
        script.at('b').stop();

        assertThat(script.at('a').startGet("key").outcome()).isInstanceOf(Outcome.Failed.class);
        script.at('b').resume();
        assertThat(script.at('a').get("key")).isEqualTo("new");
    }

    @Test
    void anEventualMoveWaitsForTheCopyThatADamagedUnfinishedWriteHasLeft() {
        Script script = new Script(Script.eventual("abc", 2));
        script.at('b').reaching("bc").put("key", "acknowledged");
        script.at('b').startPut("key", "unfinished");
        script.at('b').exchange().exchangeWith("b").restart();
        script.at('b').corruptPayload("key");
        script.at('c').stop();
        View.Moving moving = script.beginMove(Script.eventual("fgh", 2), "a");

        assertThat(script.at('a').startSweep(moving, Key.EMPTY).outcome()).isInstanceOf(Outcome.Failed.class);

        script.at('c').resume();
        script.finishMove('a', "af");
        assertThat(script.at('f').get("key")).isEqualTo("acknowledged");
    }

    private static Script unfinishedWriteDamagedAtA() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('j').put("key", "old");
        script.at('j').startPut("key", "unfinished");
        script.at('j').exchange().exchangeWith("a").restart();
        script.at('a').corruptPayload("key");
        return script;
    }
}
