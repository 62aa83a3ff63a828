package farthing.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SheetTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,b\nx,1",
                "a;b\nx;1,5",
                "a\tb\nx\t1,5",
                "sep=|\na|b\nx|1",
                ",a,b\n,x,1",
                "\"a\"; \"b\"\n\"x\";1"
            })
    void findsTheDelimiter(String text) {
        assertThat(Sheet.parse(text).rows().get(0).cells()).map(Cell::text).containsExactly("a", "b");
    }

    @Test
    void cellsKnowTheirLineAfterBlankRowsCommentsAndQuotedLineBreaks() {
        Sheet sheet = Sheet.parse("\n# remark\n\"two\nlines\",b\n,,\nx,1\n");

        assertThat(sheet.rows())
                .map(row -> row.cell(0))
                .containsExactly(new Cell(3, 1, "two lines"), new Cell(6, 1, "x"));
    }

    @Test
    void refusesAnOpenQuote() {
        assertThatThrownBy(() -> Sheet.parse("a,b\nx,1\n\"y,2\n")).hasMessageStartingWith("line 3: a quoted cell");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,234.5|1234.5",
                "1.234,5|1234.5",
                "1 234|1234",
                "0,123|0.123",
                ".5|0.5",
                "9E-2|0.09",
                "$0.09/GB|0.09",
                "-3 ms|-3"
            })
    void readsNumbersThatHaveOneMeaning(String text, double expected) {
        Cell cell = new Cell(1, 1, text);

        assertThat(new Numbers(Sheet.parse("a;1"), List.of(cell), null, "--decimal")
                        .read(cell)
                        .amount()
                        .doubleValue())
                .isEqualTo(expected);
    }
}
