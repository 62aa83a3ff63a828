package farthing.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.InvalidInputException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UserTextTest {
    private static final String MARK = Character.toString(0xFEFF);

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void decodesWithOrWithoutAMark(String encoding) {
        for (String mark : List.of("", MARK)) {
            byte[] saved = (mark + "{\r\n\"São 🌍\"\r}").getBytes(Charset.forName(encoding));
            assertThat(UserText.decode(saved)).isEqualTo("{\n\"São 🌍\"\n}");
        }
    }

    @Test
    void refusesOtherEncodingsAndOversizedText() {
        assertRefused("{\n\"São\"}".getBytes(StandardCharsets.ISO_8859_1), "line 2 is not valid UTF-8");
        assertRefused((MARK + "{}").getBytes(Charset.forName("UTF-32LE")), "not UTF-8 or UTF-16");
        assertRefused("{}".getBytes(Charset.forName("UTF-32BE")), "not UTF-8 or UTF-16");
        assertRefused(new byte[] {'{', 0, '}'}, "not valid UTF-16LE");
        assertRefused(new byte[UserText.MAX_BYTES + 1], "larger than the limit");
    }

    private static void assertRefused(byte[] bytes, String cause) {
        assertThatThrownBy(() -> UserText.decode(bytes))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }
}
