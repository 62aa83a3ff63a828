package farthing.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCommandTest {
    private static final String HEADINGS = "time,site,operation,key,size,attributes\n";
    private static final String TRACE = HEADINGS + """
            0,tokyo,put,old,1000000,"user=ann;topic=tennis,wimbledon"
            1,oregon,get,old,,
            2,oregon,get,old,,
            3.5,oregon,get,old,,
            60,tokyo,put,new,1000000,user=bob;topic=tennis
            61,oregon,get,new,,
            62,seoul,get,absent,,
            """;

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void onlyThePredictingAttributeSavesTheFetch() throws IOException {
        JsonNode report = report(TRACE, "{\"tolerate\": 0}");

        assertThat(report.path("strategies"))
                .extracting(each -> each.path("attributes") + " " + each.path("localShare"))
                .containsExactly("[] 0.5", "[\"topic\"] 0.75", "[\"user\"] 0.5", "[\"topic\",\"user\"] 0.75");
        assertThat(report.at("/strategies/1/crossSiteBytes").asDouble()).isCloseTo(2e6, within(4e4));
        assertThat(report.at("/full/costOverhead").asDouble()).isGreaterThan(3);
        assertThat(report.at("/strategies/2/atEqualLatency/extraReplicas").asDouble())
                .isPositive();
        assertThat(report.at("/strategies/2/atEqualLatency/getMeanMs").asDouble())
                .isLessThanOrEqualTo(report.path("equalLatencyMs").asDouble());
        assertThat(report.path("unknownGets").asInt()).isOne();
    }

    @Test
    void thePolicysToleranceSitesAndIdleTimeCount() throws IOException {
        assertThat(report(TRACE, "{\"tolerate\": 2}")
                        .at("/strategies/0/storedBytes")
                        .asDouble())
                .isGreaterThan(6e6);
        assertThat(report(TRACE, "{\"allowedSites\": [\"tokyo\"]}")
                        .at("/full/localShare")
                        .asDouble())
                .isZero();
        assertThat(report(TRACE, "{\"tolerate\": 0, \"idleSeconds\": 10}")
                        .at("/strategies/0/storedBytes")
                        .asDouble())
                .isCloseTo(3e6, within(4e4));
    }

    @Test
    void aTraceReadsTheSameHoweverItWasSaved() throws IOException {
        JsonNode clean = report(TRACE, "{}");

        assertThat(report(TRACE.substring(HEADINGS.length()), "{}")).isEqualTo(clean);
        assertThat(report("""
                \uFEFFOur trial\r
                Key;Time;Site;Operation;Size;Attributes\r
                absent;2024-06-30 14:01:02;Seoul;GET;-;\r
                old;2024-06-30T14:00:00Z;Tokyo;PUT;1.000.000;"User=ann; topic=tennis,wimbledon"\r
                old;2024-06-30T16:00:01+02:00;Oregon;GET;;\r
                old;2024-06-30 14:00:02;Oregon;read;;\r
                old;2024-06-30 14:00:03.5;Oregon;GET;;\r
                new;2024-06-30 14:01:00;Tokyo;PUT;1 MB;"x-amz-meta-user=bob;topic=tennis"\r
                new;2024-06-30 14:01:01;Oregon;GET;;\r
                """, "{}")).isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            soon,tokyo,get,k,1,        | line 9, column 1: the time must be in seconds
            2024-13-01,tokyo,get,k,1,  | line 9, column 1: '2024-13-01' is not a time
            1,paris,get,k,1,           | line 9, column 2: unknown site 'paris'
            1,tokyo,post,k,1,          | line 9, column 3: the operation must be
            1,tokyo,get                | line 9, column 4: a key has
            1,tokyo,put,k,,            | line 9, column 5: the size must be
            1,tokyo,put,k,-5,          | line 9, column 5: '-5' is not a size
            1,tokyo,put,k,5,tennis     | line 9, column 6: attributes are written as
            1,tokyo,put,k,5,topic=a,b  | line 9, column 7: the row has more cells
            #DIV/0!,tokyo,get,k,1,     | line 9, column 1:
            """)
    void aMalformedRowIsNamedByLineAndColumn(String row, String complaint) throws IOException {
        assertThat(run(Files.writeString(folder.resolve("trace.csv"), TRACE + row)
                        .toString()))
                .isOne();
        assertThat(err.toString()).contains("trace.csv: " + complaint);
    }

    @Test
    void aLatencyOfZeroIsRefused() throws IOException {
        assertThat(run(Files.writeString(folder.resolve("trace.csv"), TRACE).toString(), "--latency=0"))
                .isOne();
        assertThat(err.toString()).contains("must be numbers above 0");
    }

    @Test
    void aSyntheticTraceSaysSoAndReplaysTheSameFromItsFile() throws IOException {
        run("--synthetic", "public", "--objects", "300", "--print");
        String trace = out.toString();
        assertThat(trace).startsWith("# Synthetic public sharing with seed 1\n");
        JsonNode fromFile = report(trace, "{}");

        run("--synthetic", "public", "--objects", "300");
        assertThat(out.toString())
                .startsWith("Synthetic public sharing")
                .contains(
                        "topic + user",
                        "(full replication)",
                        String.format(
                                Locale.ROOT,
                                "%,.1f%%",
                                100 * fromFile.at("/full/costOverhead").asDouble()));
    }

    private JsonNode report(String trace, String policy) throws IOException {
        run(
                Files.writeString(folder.resolve("trace.csv"), trace).toString(),
                "--json",
                "--policy",
                Files.writeString(folder.resolve("policy.json"), policy).toString());
        assertThat(err.toString()).isEmpty();
        return Json.parse(out.toString());
    }

    private int run(String... arguments) {
        out.getBuffer().setLength(0);
        return Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.concat(Stream.of("replay"), Stream.of(arguments)).toArray(String[]::new));
    }
}
