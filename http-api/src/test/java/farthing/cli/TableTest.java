package farthing.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void alignsTextLeftAndNumbersRightAndSpellsOutControlCharacters() {
        StringWriter text = new StringWriter();
        new Table("Key", "Bytes").row("é", 5).row("a\nb", 1000).print(new PrintWriter(text));

        assertThat(text.toString().lines()).containsExactly("Key       Bytes", "é             5", "a\\u000ab   1000");
    }

    @Test
    void escapesAndDirectionOverridesDoNotReachTheTerminal() {
        assertThat(Table.printable("\033[2J" + Character.toString(0x202E) + "🌍"))
                .isEqualTo("\\u001b[2J\\u202e🌍");
    }
}
