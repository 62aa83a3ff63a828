package farthing.protocols.replica;

import static farthing.protocols.simulation.Script.abd;
import static farthing.protocols.simulation.Script.cas;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.register.Command;
import farthing.protocols.register.Version;
import farthing.protocols.simulation.Script;
import farthing.protocols.simulation.Script.Exchange;
import farthing.protocols.view.Placement;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Repair and collection, which run without any read. */
class UpkeepTest {
    static List<Placement> placements() {
        return List.of(abd("abcd", 2, 3), cas("abcd", 2, 2, 3, 3, 3));
    }

    @ParameterizedTest
    @MethodSource("placements")
    void aKeyDeletedWhileAReplicaWasDownNeverComesBack(Placement placement) {
        Script script = new Script(placement);
        script.at('a').put("key", "value");
        script.at('d').stop();
        script.at('a').delete("key");

        script.idle(Script.GRACE.multipliedBy(3));
        script.at('d').restart();
        assertThat(script.at('d').list()).isEmpty();
        script.idle(Script.GRACE.multipliedBy(2));

        assertThat("abcd".chars())
                .allMatch(
                        name -> script.at((char) name.intValue()).record("key").isEmpty());
        assertThat(script.at('d').get("key")).isNull();
    }

    @Test
    void aJumpOfTheClockEndsNoGracePeriod() {
        Script script = new Script(abd("abc", 2, 2));
        script.at('a').delete("key");
        script.at('a').stop();
        script.idle(Script.GRACE.multipliedBy(2));

        script.at('a').resume();
        script.idle(Duration.ofSeconds(10));

        assertThat(script.at('b').record("key").isEmpty()).isTrue();
        assertThat(script.at('a').record("key").isEmpty()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("placements")
    void repairTouchesOnlyTheKeysThatDiffer(Placement placement) {
        Script script = new Script(placement);
        IntStream.range(0, 200).forEach(key -> script.at('a').put("key " + key, "old"));
        assertThat(script.during(() -> script.idle(Duration.ofSeconds(10)))).isEmpty();
        script.at('d').stop();
        script.at('a').put("key 7", "new");
        assertThat(script.during(() -> script.idle(Duration.ofSeconds(10)))).isEmpty();

        script.at('d').restart();
        List<Exchange> repair = script.during(() -> script.idle(Duration.ofSeconds(20)));

        assertThat(script.at('d').record("key 7").current().info().etag()).isEqualTo("new");
        assertThat(repair)
                .extracting(exchange -> ((Command.OnKey) exchange.command()).key())
                .containsOnly(Key.of("key 7"));
        assertThat(repair)
                .filteredOn(exchange -> exchange.command() instanceof Command.Store)
                .hasSize(1);
    }

    @Test
    void oldFragmentsGo() {
        Script script = new Script(cas("abcd", 2, 2, 3, 3, 3));
        script.at('a').put("key", "old");
        Version newest = script.at('a').put("key", "new");

        script.idle(Duration.ofSeconds(10));

        assertThat(script.at('d').record("key").payloadTags()).containsExactly(newest.tag());
    }
}
