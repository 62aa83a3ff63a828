package farthing.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Json;
import farthing.json.UserText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckCommandTest {
    private static final String GOOD = """
            {"op":"put","key":"café","value":"a","start":1,"end":2}
            {"op":"put","key":"café","value":7,"start":3,"outcome":"unknown","client":1}

            {"op":"delete","key":"café","start":3,"end":4,"outcome":"failed"}
            {"op":"get","key":"café","value":"7","start":5,"end":6,"outcome":"ok"}
            {"op":"get","key":"other","value":null,"start":5,"end":6}
            """;
    private static final String STALE_GET = """
            {"op":"get","key":"café","value":"a","start":7,"end":8,"outcome":"ok","client":"tokyo"}
            """;

    private record Run(int exitCode, String out, String err) {}

    @TempDir
    Path folder;

    @Test
    void acceptsALinearizableHistory() throws IOException {
        Run run = check(GOOD);
        assertThat(run.exitCode()).isZero();
        assertThat(run.out().lines()).containsExactly("Linearizable.", "The history has 5 operations on 2 keys.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void showsAViolationInJoinedFilesFromWindows(String charset) throws IOException {
        String joined = ("\uFEFF" + GOOD + "\uFEFF" + STALE_GET).replace("\n", "\r\n");
        Run run = check(joined.getBytes(Charset.forName(charset)));
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.out()).contains("key \"café\"", "> [7, 8] get \"a\" by client \"tokyo\"");
    }

    @Test
    void reportsAViolationAsJson() throws IOException {
        Run run = check(GOOD + STALE_GET, "--json");
        JsonNode report = Json.parse(run.out());
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(report.get("verdict").asText()).isEqualTo("violation");
        assertThat(report.get("get")).isEqualTo(Json.parse(STALE_GET));
        assertThat(report.get("nearby")).hasSize(4);
    }

    @Test
    void saysWhenItGaveUp() throws IOException {
        Run run = check(GOOD, "--max-steps", "1", "--json");
        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(Json.parse(run.out()).get("verdict").asText()).isEqualTo("undecided");
    }

    @Test
    void refusesAnEmptyHistory() throws IOException {
        Run run = check("\n");
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).contains("the history is empty");
    }

    @Test
    void readsHistoriesLargerThanOtherDocuments() throws IOException {
        String line = "{\"op\":\"put\",\"key\":\"k\",\"value\":\"" + "x".repeat(UserText.MAX_BYTES)
                + "\",\"start\":1,\"end\":2}\n";
        assertThat(check(GOOD + line).out()).contains("Linearizable.", "6 operations");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"op":"cas","key":"k","start":1,"end":2}                  | op must be put or get or delete
            {"op":"get","key":"k","val":"a","start":1,"end":2}        | unknown field
            {"op":"put","key":"k","value":null,"start":1,"end":2}     | a put needs a value
            {"op":"delete","key":"k","value":"a","start":1,"end":2}   | a delete cannot have a value
            {"op":"get","key":"k","start":3,"end":2}                  | end 2 is before start 3
            {"op":"get","key":"k","start":1}                          | end is missing
            {"op":"get","key":"k","start":1.5,"end":2}                | start must be a whole number
            {"op":"get","start":1,"end":2}                            | key is missing
            {"op":"get","op":"put"}                                   | duplicate field
            {"op":"get","key":"k                                      | the text ends before
            [                                                         | one whole JSON object a line
            42                                                        | must be an object
            """)
    void namesTheLineAndCauseOfBadInput(String line, String cause) throws IOException {
        Run run = check(GOOD + line);
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("line 7", cause).hasLineCount(1);
    }

    private Run check(String history, String... options) throws IOException {
        return check(history.getBytes(UTF_8), options);
    }

    private Run check(byte[] history, String... options) throws IOException {
        Path file = Files.write(folder.resolve("history.jsonl"), history);
        String[] arguments = Stream.concat(Stream.of("check", file.toString()), Stream.of(options))
                .toArray(String[]::new);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
        return new Run(exitCode, out.toString(), err.toString());
    }
}
