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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheReportsTest {
    @TempDir
    Path folder;

    @Test
    void aListOfKeysGivesItsHitsAtEachSize() throws IOException {
        JsonNode curve = run("replay", "\uFEFFa\r\nb \r\n\r\nc\r\na\r\nc\r\nc").at("/sites/all/curve");

        assertThat(curve)
                .extracting(point -> point.path("objects") + ":" + point.path("hits"))
                .containsExactly("1:1", "2:2", "3:3");
    }

    @Test
    void inATraceEachSiteHasItsOwnCacheAndAWriteOutdatesIt() throws IOException {
        String trace = """
                0,tokyo,put,k,500,
                1,seoul,get,k,,
                2,oregon,get,k,,
                3,seoul,get,k,,
                4,tokyo,put,k,500,
                5,oregon,get,k,,
                """;

        assertThat(run("replay", trace, "--sizes", "499,500").findValuesAsText("hits"))
                .containsExactly("0", "0", "0", "1");
    }

    @Test
    void thePlanOfACacheBucketComparesItsMedia() throws IOException {
        JsonNode media = run(
                        "plan",
                        "{'kind':'cache','workload':{'requestsPerSecond':10,'readRatio':1,'objectBytes':1000000,'objects':64000,'clients':{'tokyo':1}}}")
                .path("media");

        // 64 GB, and 26.28 million requests a month.
        assertThat(media.findValuesAsText("usdPerMonth")).containsExactly("360", "16.4", "11.984", "99.356");
        assertThat(media.findValuesAsText("hitMs")).containsExactly("1", "4", "40", "31");
    }

    @Test
    void aCacheLowersThePredictedPriceOfReads() throws IOException {
        String policy =
                "{%s'layout':{'protocol':'abd','sites':['tokyo']},'workload':{%s'requestsPerSecond':100,'readRatio':1,'objectBytes':1000000,'objects':200,'clients':{'oregon':1}}}";
        double plain = networkUsd(policy.formatted("", ""));

        assertThat(networkUsd(policy.formatted("'cache':true,", "'cacheHitRate':0.75,")) / plain)
                .isCloseTo(0.25, within(0.01));
        assertThat(networkUsd(policy.formatted("'cache':true,", "")) / plain).isCloseTo(1 - 67.1 / 200, within(0.01));
    }

    private double networkUsd(String policy) throws IOException {
        return run("plan", policy).at("/predicted/networkUsdPerMonth").asDouble();
    }

    private JsonNode run(String command, String file, String... flags) throws IOException {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Path path = Files.writeString(folder.resolve("input"), file.replace('\'', '"'));
        Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.concat(Stream.of(command, path.toString(), "--json"), Stream.of(flags))
                        .toArray(String[]::new));
        assertThat(err.toString()).isEmpty();
        return Json.parse(out.toString());
    }
}
