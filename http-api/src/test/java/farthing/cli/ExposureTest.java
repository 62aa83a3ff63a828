package farthing.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing here looks up a name or opens a socket. */
class ExposureTest {
    @ParameterizedTest
    @CsvSource({
        "0.0.0.0:1, 127.0.0.1:2, , 127.0.0.1:2, --http 0.0.0.0:1",
        "127.0.0.1:1, 192.0.2.1:2, , 127.0.0.1:2, --bind 192.0.2.1:2",
        "127.0.0.1:1, [::]:2, 127.0.0.1:2, 127.0.0.1:2, --bind [::]:2",
        "127.0.0.1:1, 127.0.0.1:2, a.example:2, 127.0.0.1:2, --advertise a.example:2",
        "127.0.0.1:1, 127.0.0.1:2, , 127.0.0.1.example:2, --seeds 127.0.0.1.example:2",
    })
    void beyondLoopbackNeedsBothProtectionsOrTheFlag(
            String http, String bind, String advertise, String seed, String culprit) {
        Exposure exposure = Exposure.parse(http, bind, advertise, List.of("127.0.0.1:3", seed));
        assertThatThrownBy(() -> exposure.requireProtection(false, true, false))
                .hasMessageStartingWith(culprit)
                .hasMessageContaining("FARTHING_ROOT_KEY")
                .hasMessageNotContaining("--node-cert");
        assertThatThrownBy(() -> exposure.requireProtection(true, false, false))
                .hasMessageContaining("--node-cert")
                .hasMessageNotContaining("FARTHING_ROOT_KEY");
        assertThatCode(() -> exposure.requireProtection(true, true, false)).doesNotThrowAnyException();
        assertThatCode(() -> exposure.requireProtection(false, false, true)).doesNotThrowAnyException();
    }

    @Test
    void loopbackNeedsNothing() {
        Exposure exposure = Exposure.parse("localhost:1", "127.0.0.2:2", null, List.of("[::1]:2"));
        assertThatCode(() -> exposure.requireProtection(false, false, false)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource({
        "LocalHost:1, 127.0.0.1:1",
        "Tokyo-1.Example:1, tokyo-1.example:1",
        "[0:0:0:0:0:0:0:1]:1, [::1]:1",
        "[::ffff:192.0.2.1]:1, 192.0.2.1:1",
        "[2001:DB8::1]:1, [2001:db8:0:0:0:0:0:1]:1"
    })
    void addressesHaveOneSpelling(String given, String spelled) {
        assertThat(Addresses.parse("--bind", given)).hasToString(spelled);
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0:2, , 127.0.0.1:2, needs --advertise",
        "0.0.0.0:2, 0.0.0.0:2, 127.0.0.1:2, names no machine",
        "127.0.0.1:2, , [::]:2, names no machine",
        "0.0.0.0:1, a.example:2, a.example:2, different ports",
        "127.0.0.1:1, , 127.0.0.1:1, different ports",
        "127.0.0.256:2, , 127.0.0.1:2, not a host name",
        "::1:2, , 127.0.0.1:2, in brackets",
        "127.0.0.1:2, , http://a.example:2, not a host name",
    })
    void mistakesAreNamed(String bind, String advertise, String seed, String cause) {
        assertThatThrownBy(() -> Exposure.parse("127.0.0.1:1", bind, advertise, List.of(seed)))
                .hasMessageContaining(cause);
    }
}
