package farthing.protocols.placement;

import static farthing.protocols.simulation.Script.abd;
import static farthing.protocols.simulation.Script.cas;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Command;
import farthing.protocols.register.Version;
import farthing.protocols.simulation.Call;
import farthing.protocols.simulation.Script;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import org.junit.jupiter.api.Test;

/** The schedules in which leaving out a rule of changing a layout loses a write or shows a stale value. */
class MoveRulesTest {
    @Test
    void aMovingWriteFencesEnoughToStopAStaleRead() {
        Script script = new Script(abd("abcde", 2, 4));
        script.at('a').put("key", "old");
        script.beginMove(abd("fgh", 2, 2), "f");

        script.at('f').put("key", "new");

        assertThat(script.at('a').get("key")).isEqualTo("new");
    }

    @Test
    void aMovingReadFencesEnoughToStopAStaleWrite() {
        Script script = new Script(abd("abcde", 4, 2));
        script.at('a').put("key", "old");
        Call<Version> stale = script.at('a').reaching("abcd").startPut("key", "new");
        script.at('a').exchange().loseRequestsTo("cd");
        script.beginMove(abd("fgh", 2, 2), "f");

        assertThat(script.at('f').get("key")).isEqualTo("old");
        script.at('a').reaching(Script.EVERYONE);
        stale.finish();

        assertThat(script.at('f').get("key")).isEqualTo("new");
    }

    @Test
    void aRefusedWriteKeepsItsTagAndSoTakesEffectOnce() {
        Script script = new Script(abd("abc", 2, 2));
        Call<Version> slow = script.at('a').startPut("key", "first");
        script.at('a').exchange().exchangeWith("a");
        assertThat(script.at('b').get("key")).isEqualTo("first");
        script.at('b').put("key", "second");
        script.beginMove(abd("fgh", 2, 2), "f");
        script.tellReplicas("abc");

        slow.finish();

        assertThat(script.at('f').get("key")).isEqualTo("second");
    }

    @Test
    void aRefusedWriteFencesTheOldLayoutBeforeItStoresInTheNew() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').put("key", "old");
        Call<Version> refused = script.at('c').startPut("key", "new");
        script.at('c').exchange().loseRequestsTo("ab");
        script.beginMove(abd("fgh", 2, 2), "");
        script.tellReplicas("c");

        refused.finish();

        assertThat(script.at('a').get("key")).isEqualTo("new");
    }

    @Test
    void aReplicaThatHasDroppedALayoutNeverSaysThatItIsEmpty() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').put("key", "value");
        script.beginMove(abd("fgh", 2, 2), "f");
        script.finishMove('f', "f");
        script.tellReplicas("abc");
        script.at('a').restart();

        assertThat(script.at('a').record("key").isEmpty()).isTrue();
        assertThat(script.at('a').get("key")).isEqualTo("value");
        assertThat(script.at('b').list()).containsOnlyKeys("key");
    }

    @Test
    void aTagSettledInTheOldLayoutIsReadWithoutAWriteBackAndStillSwept() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').reaching("ab").put("key", "value");
        script.beginMove(abd("fgh", 2, 2), "f");

        assertThat(script.during(() -> assertThat(script.at('f').get("key")).isEqualTo("value")))
                .noneMatch(exchange -> exchange.command() instanceof Command.Store);
        script.at('b').stop();
        script.finishMove('f', "f");

        assertThat(script.at('f').reaching("fgh").get("key")).isEqualTo("value");
    }

    @Test
    void aCasQuorumChangeSharesItsStoreUnlessThePrewriteQuorumGrows() {
        Placement present = cas("abcde", 2, 3, 4, 3, 3);

        assertThat(new Script(present)
                        .beginMove(cas("abcde", 2, 2, 3, 4, 4), "")
                        .to()
                        .store())
                .isEqualTo(1);
        assertThat(new Script(present)
                        .beginMove(cas("abcde", 2, 4, 5, 2, 2), "")
                        .to()
                        .store())
                .isEqualTo(2);
    }

    @Test
    void aPutThatIsRefusedAtBothEndsOfAMoveWaitsFourMoreRounds() {
        Script script = new Script(cas("abcd", 2, 2, 3, 3, 3));
        Call<Version> put = script.at('j').startPut("key", "value");
        script.at('j').exchange().exchange();
        script.beginMove(cas("efgh", 2, 2, 3, 3, 3), "i");
        script.tellReplicas("abcd");
        script.at('j').exchange().exchange().exchange();
        script.finishMove('i', "i");
        script.tellReplicas("efgh");

        put.finish();

        assertThat(put.outcome().rounds()).isEqualTo(3 + 4);
        assertThat(script.at('i').get("key")).isEqualTo("value");
    }

    @Test
    void aGetThatIsRefusedAtBothEndsOfAMoveWaitsTwoMoreRounds() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').put("key", "value");
        Call<Found> get = script.at('j').startGet("key");
        script.beginMove(cas("efgh", 2, 2, 3, 3, 3), "i");
        script.tellReplicas("abc");
        script.at('j').exchange();
        script.finishMove('i', "i");
        script.tellReplicas("abcefgh");

        assertThat(get.finish().value()).isEqualTo(Bytes.utf8("value"));
        assertThat(get.outcome().rounds()).isEqualTo(1 + 2);
    }

    @Test
    void noStaleWriteIsAcknowledgedIntoAGroupThatWasFoundEmpty() {
        Placement placement = abd("abcde", 4, 2);
        Script script = new Script(placement);
        Call<Version> stale = script.at('a').startPut("key", "value");
        script.at('a').exchange().loseRequestsTo("cde");

        assertThat(script.at('f').checkEmpty(new View.Closed(2, placement))).isTrue();

        assertThat(stale.outcome()).isInstanceOf(Outcome.Failed.class);
    }
}
