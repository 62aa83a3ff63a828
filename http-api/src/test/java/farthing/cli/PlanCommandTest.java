package farthing.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Json;
import farthing.json.UserText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanCommandTest {
    /** The workload and targets of Sharma's evaluation. */
    private static final String REFERENCE = """
            {"tolerate": 2, "slo": {"getMs": 500, "putMs": 750, "getMeanMs": 300, "putMeanMs": 450},
             "workload": {"requestsPerSecond": 200, "readRatio": 0.9, "objectBytes": 10000, "objects": 1000000}}""";

    @TempDir
    Path folder;

    private record Outcome(int exitCode, String out, String err) {}

    @Test
    void theReferenceWorkloadGetsAnErasureCodeUnderTwoHundredDollars() throws IOException {
        JsonNode plan = Json.parse(run("plan", file(REFERENCE), "--json").out());

        assertThat(plan.at("/layout/protocol").asText()).isEqualTo("cas");
        assertThat(plan.at("/layout/k").asInt()).isEqualTo(2);
        assertThat(plan.at("/predicted/usdPerMonth").asDouble()).isBetween(137.0, 200.0);
        assertThat(plan.at("/predicted/latencyMs")).hasSize(9).allSatisfy(latency -> {
            assertThat(latency.get("get").asDouble()).isBetween(1.0, 500.0);
            assertThat(latency.get("put").asDouble()).isBetween(1.0, 750.0);
        });
        assertThat(plan.at("/routes/tokyo/sources")).hasSize(2);
    }

    @Test
    void theTextbookBaselinesCostWhatAnIndependentSearchFound() throws IOException {
        JsonNode plan = Json.parse(run("plan", file(REFERENCE), "--json").out());

        assertThat(plan.at("/baselines/textbookAbd/usdPerMonth").asDouble()).isBetween(959.0, 970.0);
        assertThat(plan.at("/baselines/textbookCas/usdPerMonth").asDouble()).isBetween(180.0, 182.0);
        assertThat(plan.at("/baselines/textbookCas/layout/k").asInt()).isEqualTo(3);
        assertThat(plan.at("/baselines/fullReplication/layout/sites")).hasSize(9);
        assertThat(plan.at("/baselines/nearestReplicas/layout/sites")).hasSize(5);
        assertThat(plan.get("baselines")).allSatisfy(baseline -> {
            assertThat(baseline.get("meetsSlo").asBoolean()).isTrue();
            assertThat(baseline.get("usdPerMonthWithHeaders").asDouble())
                    .isGreaterThan(plan.at("/predicted/usdPerMonth").asDouble());
        });
        assertThat(plan.at("/degraded/sitesDown").asInt()).isEqualTo(2);
        assertThat(plan.at("/degraded/latencyMs/tokyo/put").asDouble())
                .isGreaterThan(plan.at("/predicted/latencyMs/tokyo/put").asDouble());
        assertThat(plan.has("frontier")).isFalse();
    }

    @Test
    void theFrontierComesAsATableOrAsJson() throws IOException {
        String policy = file(REFERENCE.replace(
                "\"tolerate\": 2", "\"allowedSites\": [\"tokyo\", \"ireland\", \"virginia\", \"oregon\"]"));

        JsonNode points =
                Json.parse(run("plan", policy, "--frontier", "--json").out()).at("/frontier/get");

        assertThat(points.size()).isGreaterThan(1);
        assertThat(points.at("/0/usdPerMonth").asDouble())
                .isGreaterThan(points.at("/1/usdPerMonth").asDouble());
        assertThat(points.at("/0/targetMs").asDouble())
                .isLessThan(points.at("/1/targetMs").asDouble());
        assertThat(run("plan", policy, "--frontier").out()).contains("slo.getMs", "slo.putMs");
        assertFails(1, "needs a linearizable policy with a workload", "plan", file("{}"), "--frontier");
    }

    @Test
    void printsATableByDefault() throws IOException {
        Outcome outcome = run("plan", file(REFERENCE));

        assertThat(outcome.exitCode()).isZero();
        assertThat(outcome.out())
                .contains("CAS(7, 3)", "Survives  2 site failures", "GET, 2 down", "saopaulo", "textbookAbd");
    }

    @Test
    void usesTheGivenTopology() throws IOException {
        String topology = file("sites = [{name = home, egressUsdPerGb = 0, storageUsdPerGbMonth = 0}]");

        assertThat(run("plan", file("{}"), "--topology", topology).out()).contains("ABD(1)", "home", "no workload");
    }

    @Test
    void onlyAPolicyThatNoLayoutMeetsExitsWithTwo() throws IOException {
        assertFails(2, "the nearest that can be met is slo.getMs = ", "plan", file(REFERENCE.replace("500", "5")));
        assertFails(2, "too few sites", "plan", file("{\"tolerate\": 5}"));
        assertFails(1, "unknown site 'a\\u000ab'", "plan", file("{\"allowedSites\": [\"a\\nb\"]}"));
        assertFails(1, ".txt: invalid JSON at line 1", "plan", file("{"));
        assertFails(1, "is empty", "plan", file(""));
        assertFails(1, "no such file", "plan", folder.resolve("absent").toString());
        assertFails(1, "is a folder", "plan", folder.toString());
        assertFails(1, "larger than the limit", "plan", file(" ".repeat(UserText.MAX_BYTES + 1)));
        assertFails(1, "cannot both come from standard input", "plan", "-", "--topology", "-");
        assertFails(1, "see 'farthing plan --help'", "plan");
        assertFails(1, "did you mean 'plan'?", "plann");
        assertFails(1, "Missing required subcommand");
    }

    @Test
    void helpAndVersionSucceed() {
        assertThat(run("--help").out()).contains("plan");
        assertThat(run("plan", "--help").out()).contains("--topology");
        assertThat(run("--version").out()).startsWith("farthing ");
    }

    private String file(String content) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "input", ".txt"), content)
                .toString();
    }

    private static void assertFails(int exitCode, String cause, String... arguments) {
        Outcome outcome = run(arguments);
        assertThat(outcome.err()).startsWith("farthing: ").contains(cause).hasLineCount(1);
        assertThat(outcome.exitCode()).isEqualTo(exitCode);
        assertThat(outcome.out()).isEmpty();
    }

    private static Outcome run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
        return new Outcome(exitCode, out.toString(), err.toString());
    }
}
