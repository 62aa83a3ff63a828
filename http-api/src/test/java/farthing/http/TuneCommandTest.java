package farthing.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.cli.Main;
import farthing.json.Json;
import farthing.protocols.proxy.Failure;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The oracle's routes, and the commands that use them. */
@Timeout(30)
class TuneCommandTest extends ServerFixture {
    private static final String MODEL = """
        {"replicas": 5, "forests": [{"tolerate": 1, "trees": [{"weight": 1, "tree":
          {"feature": "writeShare", "threshold": 0.4, "atMost": {"write": 4}, "above": {"write": 2}}}]}]}""";
    private static final String TRAIN = "train --write-shares 0,1 --sizes 8 --clients 2 --seconds 0.02 --warm-up 0";

    @TempDir
    Path folder;

    private record Result(int exitCode, String out, String err) {}

    @Test
    void aModelIsInstalledShownAndRemoved() throws IOException {
        assertThat(send("PUT /_/tuner/model", MODEL).json().get("model")).isEqualTo(Json.parse(MODEL));
        assertThat(tune("show").out())
                .containsSubsequence("learned", "if writeShare <= 0.4", "read 2, write 4", "else", "read 4, write 2");
        Path shown = Files.writeString(
                folder.resolve("shown.json"), tune("show --json").out());

        assertThat(tune("reset").out()).contains("analytic oracle: no model is installed");
        assertThat(tune("install", shown).exitCode()).isZero();
        assertThat(call("GET /_/tuner").json()).isEqualTo(Json.parse(Files.readString(shown)));

        admin.model = null;
        assertThat(tune("show").out()).contains("analytic oracle: it lacks the installed model");
    }

    @Test
    void aBadModelIsRefusedWithItsCause() throws IOException {
        Map<String, String> causes = Map.of(
                "",
                "the text is empty",
                MODEL.replace("\"write\": 2", "\"write\": 1"),
                "must be from 2 to 4",
                MODEL.replace("writeShare", "colour"),
                "forests[0].trees[0].tree.feature must be writeShare or",
                MODEL.replace("0.4", "40"),
                "threshold must be a number from 0 to 1",
                MODEL.replace("\"feature\"", "\"write\": 3, \"feature\""),
                "unknown field",
                Json.pretty(call("GET /_/tuner").json()),
                "model is missing");
        for (Map.Entry<String, String> bad : causes.entrySet()) {
            RawClient.Received answer = send("PUT /_/tuner/model", bad.getKey());
            assertThat(answer.status()).isEqualTo(400);
            assertThat(answer.json().get("message").asText()).contains(bad.getValue());
        }
        assertThat(admin.model).isNull();
        assertThat(send("PUT /_/tuner/other", MODEL).status()).isEqualTo(404);
    }

    @Test
    void trainingInstallsAModelThatItsSavedMeasurementsGiveAgain() throws IOException {
        Path saved = folder.resolve("saved.json");

        Result trained = tune(TRAIN + " --save", saved);

        assertThat(trained.err()).isEmpty();
        assertThat(trained.out()).contains("W=3", "MEAN LOSS", "3 replicas, tolerate 0", "Installed");
        assertThat(buckets()).containsExactly("box");
        JsonNode installed = call("GET /_/tuner").json().get("model");
        tune("reset");
        assertThat(Json.parse(tune("train --no-install --json --from", saved).out())
                        .get("model"))
                .isEqualTo(installed);
        assertThat(call("GET /_/tuner").json().get("oracle").asText()).isEqualTo("analytic");
    }

    @Test
    void failedTrainingLeavesNoBucket() throws IOException {
        objects.failure = Failure.DENIED;

        assertThat(tune(TRAIN).err()).contains("the preload failed").hasLineCount(1);
        assertThat(tune(TRAIN + " --sites nowhere,else").err())
                .contains("nowhere")
                .hasLineCount(1);
        assertThat(buckets()).containsExactly("box");
        assertThat(admin.model).isNull();
    }

    @Test
    void badOptionsAreNamedBeforeAnyLoad() {
        assertThat(tune("train --write-shares 0,50").err()).contains("--write-shares must be from 0 to 1");
        assertThat(tune("train --write-shares 1,1 --sizes 8 --clients 2").err()).contains("from 2 to 2000 workloads");
        assertThat(tune("train --from x --seconds 1").err()).contains("does not go with --seconds");
        assertThat(tune("train --save", folder.resolve("no/such")).err()).contains("no such folder");
        assertThat(objects.begun.availablePermits()).isZero();
    }

    private List<String> buckets() throws IOException {
        return call("GET /_/buckets").json().findValuesAsText("name");
    }

    private Result tune(String words, Path... files) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] arguments = Stream.of(
                        Stream.of(("tune " + words).split(" ")),
                        Stream.of(files).map(Path::toString),
                        Stream.of("--endpoint", "http://127.0.0.1:" + server.port()))
                .flatMap(part -> part)
                .toArray(String[]::new);
        return new Result(
                Main.run(new PrintWriter(out), new PrintWriter(err), arguments), out.toString(), err.toString());
    }
}
