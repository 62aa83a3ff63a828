package farthing.actors.origin;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OriginUrlTest {
    private static final OriginUrl ORIGIN = OriginUrl.parse("http://shop.test/pages");
    private static final URI PAGE = URI.create("http://shop.test/pages/a/b");

    @Test
    void aKeyIsOnlyEverAPath() {
        assertThat(ORIGIN.of(Key.of("a b/é?x=1#@other.test/..x")))
                .contains(URI.create("http://shop.test/pages/a%20b/%C3%A9%3Fx%3D1%23%40other.test/..x"));
        assertThat(OriginUrl.parse("http://shop.test").of(Key.of("/other.test/")))
                .map(URI::getHost)
                .contains("shop.test");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "..",
                "../secret",
                "a/../../secret",
                "a\\..\\secret",
                "%2e%2E/secret",
                "..%252fsecret",
                "..;/secret",
                "./a"
            })
    void aKeyCannotClimb(String key) {
        assertThat(ORIGIN.of(Key.of(key))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/secret",
                "/pages-old/a",
                "../../secret",
                "%2e%2e/%2e%2e/secret",
                "//other.test/pages/a",
                "https://shop.test/pages/a",
                "http://shop.test:81/pages/a",
                "http://shop.test@other.test/pages/a",
                "file:/pages/a",
                "mailto:a",
                "a b"
            })
    void aRedirectCannotLeave(String location) {
        assertThat(ORIGIN.follow(PAGE, location)).isEmpty();
    }

    @Test
    void aRedirectWithinIsFollowed() {
        assertThat(ORIGIN.follow(PAGE, "?v=2")).contains(URI.create(PAGE + "?v=2"));
        assertThat(ORIGIN.follow(PAGE, "../c?v=2")).contains(URI.create("http://shop.test/pages/c?v=2"));
        assertThat(ORIGIN.follow(PAGE, "HTTP://Shop.test:80/pages/c")).isPresent();
    }
}
