package farthing.protocols.replica;

import static farthing.protocols.simulation.Script.abd;
import static farthing.protocols.simulation.Script.cas;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Version;
import farthing.protocols.replica.ReplicaStorage.Room;
import farthing.protocols.simulation.Call;
import farthing.protocols.simulation.Script;
import farthing.protocols.simulation.Script.Exchange;
import farthing.protocols.view.Placement;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FullDiskTest {
    static List<Placement> placements() {
        return List.of(abd("abcd", 2, 3), cas("abcd", 2, 2, 3, 3, 3));
    }

    @ParameterizedTest
    @MethodSource("placements")
    void fullDisksRefuseAPutWithNothingStoredWhileGetAndDeleteWork(Placement placement) {
        Script script = new Script(placement);
        script.at('a').put("key", "old");
        "abcd".chars().forEach(name -> script.at((char) name).disk.setRoom(Room.NONE));

        Call<Version> put = script.at('a').startPut("key", "new");

        assertThat(script.during(put::outcome)).noneMatch(Exchange::carriesPayload);
        assertThat(put.outcome())
                .isEqualTo(new Outcome.Failed<Version>(
                        Failure.FULL, false, put.outcome().rounds()));
        assertThat(script.at('d').get("key")).isEqualTo("old");
        script.at('d').delete("key");
        assertThat(script.at('a').get("key")).isNull();
    }

    @ParameterizedTest
    @MethodSource("placements")
    void oneFullDiskRefusesNothingAndCatchesUpWhenSpaceReturns(Placement placement) {
        Script script = new Script(placement);
        script.at('a').disk.setRoom(Room.NONE);

        script.at('a').put("key", "value");
        assertThat(script.at('a').hasIntactPayload("key")).isFalse();
        script.at('a').disk.setRoom(Room.PLENTY);
        script.idle(Duration.ofSeconds(20));

        assertThat(script.at('a').hasIntactPayload("key")).isTrue();
    }
}
