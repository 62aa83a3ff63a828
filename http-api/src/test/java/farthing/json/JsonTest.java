package farthing.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.protocols.data.InvalidInputException;
import org.junit.jupiter.api.Test;

class JsonTest {
    @Test
    void prettyTextParsesBack() {
        JsonNode value = Json.parse("{\"a\":[1,2.5,5000000000,true,null,\"\\u001b\\\"\"],\"b\":{}}");

        assertThat(Json.parse(Json.pretty(value))).isEqualTo(value);
        assertThat(value.toString()).isEqualTo("{\"a\":[1,2.5,5000000000,true,null,\"\\u001B\\\"\"],\"b\":{}}");
    }

    @Test
    void errorsGiveTheirPlaceAndNoAdviceForProgrammers() {
        assertRefused("{\"a\":1,\n \"a\":2}", "line 2, column 2: duplicate field 'a'");
        assertRefused("{} {}", "line 1, column 4: more text follows");
        assertRefused("{}\nx", "line 2");
        assertRefused("{\"a\":[1", "the text ends before the document does");
        assertRefused("{\"a\":1,}", "line 1, column");
        assertRefused("{\"a\":NaN}", "NaN");
        assertRefused("// note\n{}", "comment");
        assertRefused("{\"a\":[1}", "line 1, column");
        assertRefused(" ", "empty");
        assertRefused("[".repeat(100_000), "nested more than 64 levels");
    }

    private static void assertRefused(String text, String cause) {
        assertThatThrownBy(() -> Json.parse(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContainingAny("Feature", "Source:");
    }
}
