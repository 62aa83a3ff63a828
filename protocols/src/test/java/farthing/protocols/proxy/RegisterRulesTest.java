package farthing.protocols.proxy;

import static farthing.protocols.simulation.Script.abd;
import static farthing.protocols.simulation.Script.cas;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.Bytes;
import farthing.protocols.register.Version;
import farthing.protocols.simulation.Call;
import farthing.protocols.simulation.Script;
import farthing.protocols.view.Placement;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The schedules in which leaving out a rule of ABD or CAS loses a value or shows a stale one. */
class RegisterRulesTest {
    @Test
    void concurrentWritesThroughOneProxyGetDifferentTags() {
        Script script = new Script(abd("abc", 2, 2));
        Call<Version> first = script.at('d').startPut("key", "one");
        Call<Version> second = script.at('d').startPut("key", "two");

        assertThat(first.finish().tag().counter())
                .isEqualTo(second.finish().tag().counter());
        assertThat(second.finish().tag()).isGreaterThan(first.finish().tag());
        assertThat(script.at('a').get("key")).isEqualTo("two");
    }

    @Test
    void aRestartedProxyDoesNotReuseATag() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('d').startPut("key", "one");
        script.at('d').exchange().exchangeWith("a").restart();

        Version second = script.at('d').reaching("bc").put("key", "two");

        assertThat(second.tag())
                .isGreaterThan(script.at('a').record("key").current().tag());
    }

    @Test
    void aGetWritesBackEvenIfItsWholeQuorumAgrees() {
        Script script = newValueOnOneReadQuorum();

        assertThat(script.at('a').get("key")).isEqualTo("new");
        assertThat(script.at('e').get("key")).isEqualTo("new");
    }

    @Test
    void aHeadWritesBack() {
        Script script = newValueOnOneReadQuorum();

        assertThat(script.at('a').head("key")).isEqualTo("new");
        assertThat(script.at('e').get("key")).isEqualTo("new");
    }

    @Test
    void aListingWritesBack() {
        Script script = newValueOnOneReadQuorum();

        assertThat(script.at('a').list()).containsEntry("key", "new");
        assertThat(script.at('e').get("key")).isEqualTo("new");
    }

    @Test
    void aGetThatHoldsTheValueAlreadyWritesBack() {
        Script script = newValueOnOneReadQuorum();
        Found held = new Found(script.at('a').record("key").current(), Bytes.utf8("new"));

        assertThat(script.at('a').startGet("key", held).finish()).isEqualTo(held);
        assertThat(script.at('e').get("key")).isEqualTo("new");
    }

    @Test
    void aGetThatFindsNothingWritesTheTombstoneBack() {
        Script script = new Script(abd("abcde", 2, 4));
        script.at('j').put("key", "old");
        script.at('j').startDelete("key");
        script.at('j').exchange().exchangeWith("ab");

        assertThat(script.at('a').get("key")).isNull();
        assertThat(script.at('e').get("key")).isNull();
    }

    @Test
    void aCasQueryMustMeetTheFinalizeQuorumNotThePrewriteQuorum() {
        Placement misprinted = cas("abcde", 2, 2, 4, 2, 4);
        Placement corrected = cas("abcde", 2, 2, 4, 4, 4);

        assertThat(readAfterFinishedWrite(misprinted)).isEqualTo("old");
        assertThat(readAfterFinishedWrite(corrected)).isEqualTo("new");
        assertThatThrownBy(misprinted.layout()::requireSafe).hasMessageContaining("Q1 + Q3 > N");
    }

    @Test
    void aCasFetchFinalizesAnUnsettledTag() {
        Script script = new Script(cas("abcde", 2, 2, 3, 4, 4));
        script.at('j').put("key", "old");
        script.at('a').startPut("key", "new");
        script.at('a').exchange().exchange().exchangeWith("a").restart();

        Call<Found> get = script.at('a').startGet("key");
        script.at('a').exchange().exchange();
        script.at('a').loseRequestsTo(Script.EVERYONE);

        assertThat(get.finish().value()).isEqualTo(Bytes.utf8("new"));
        assertThat(script.at('e').get("key")).isEqualTo("new");
    }

    @Test
    void aCasTombstoneNeedsNoPrewriteButIsSettledBeforeItIsSeen() {
        Script script = new Script(cas("abcde", 3, 2, 4, 4, 4));
        script.at('j').put("key", "old");
        script.at('j').startDelete("key");
        script.at('j').exchange().exchangeWith("a");

        assertThat(script.at('a').get("key")).isNull();
        assertThat(script.at('e').get("key")).isNull();
    }

    @Test
    void prewritesNeverDisplaceAFinalizedFragment() {
        Script script = new Script(cas("abcde", 3, 2, 4, 4, 4));
        script.at('j').put("key", "kept");
        for (int attempt = 0; attempt < 20; attempt++) {
            script.at('j').startPut("key", "abandoned");
            script.at('j').exchange().exchange().restart();
        }
        script.idle(Duration.ofSeconds(10));

        assertThat(script.at('a').get("key")).isEqualTo("kept");
    }

    @Test
    void aReaderWhoseFragmentsAreGoneGoesOnWithTheirSuccessor() {
        Script script = new Script(cas("abcde", 3, 2, 4, 4, 4));
        script.at('j').reaching("bcde").put("key", "first");
        Call<Found> get = script.at('a').startGet("key");
        script.at('a').exchange();
        for (int version = 1; version <= 12; version++) {
            script.at('i').put("key", "version " + version);
        }

        assertThat(get.finish().value()).isEqualTo(Bytes.utf8("version 12"));
        assertThat(get.outcome().rounds()).isLessThanOrEqualTo(3);
    }

    @Test
    void aFragmentOutlivesTheGracePeriodWhileAReplicaThatMayHaveFinalizedItIsAway() {
        Script script = new Script(cas("abcde", 3, 2, 4, 4, 4));
        script.at('a').startPut("key", "value");
        script.at('a').exchange().exchange().exchangeWith("a").stop();

        script.idle(Script.GRACE.multipliedBy(2));
        script.at('a').restart();

        assertThat(script.at('a').get("key")).isEqualTo("value");
    }

    @Test
    void anOrphanGoesAfterTheGracePeriodAndNoSooner() {
        Script script = new Script(cas("abcde", 3, 2, 4, 4, 4));
        script.at('j').startPut("key", "abandoned");
        script.at('j').exchange().exchange().restart();

        script.idle(Script.GRACE.minusSeconds(1));
        assertThat(script.at('a').record("key").pending()).hasSize(1);
        script.idle(Duration.ofSeconds(20));
        assertThat(script.at('a').record("key").isEmpty()).isTrue();
    }

    /** With R = 2 and W = 4, a write that is still under way has reached a and b. */
    private static Script newValueOnOneReadQuorum() {
        Script script = new Script(abd("abcde", 2, 4));
        script.at('j').put("key", "old");
        script.at('j').startPut("key", "new");
        script.at('j').exchange().exchangeWith("ab");
        return script;
    }

    private static String readAfterFinishedWrite(Placement placement) {
        Script script = new Script(placement);
        script.at('a').put("key", "old");
        Call<Version> put = script.at('a').startPut("key", "new");
        script.at('a').exchange().exchange().exchange().loseRequestsTo(Script.EVERYONE);
        put.finish();
        return script.at('e').get("key");
    }
}
