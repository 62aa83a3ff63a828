package farthing.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyJsonTest {
    private static final String HOCON = """
            # Two sites
            sites += { name = a, egressUsdPerGb = 0.09, storageUsdPerGbMonth = 0.1, egressUsdPerGbTo { "x:b.1" = 0.05 } }
            sites += { name = "x:b.1", egressUsdPerGb = 0.08, storageUsdPerGbMonth = 0 }
            rttMs.a."x:b.1" = 43
            """;
    private static final Topology EXPECTED = new Topology(
            List.of(new Site("a", 0.09, Map.of("x:b.1", 0.05), 0.1), new Site("x:b.1", 0.08, Map.of(), 0)),
            Map.of("a", Map.of("x:b.1", 43.0)));
    private static final String JSON = Json.pretty(TopologyJson.write(EXPECTED));

    @Test
    void readsHoconAndJsonAsWindowsSavesThem() {
        for (String text : List.of(HOCON, JSON)) {
            assertThat(TopologyJson.read(text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16)))
                    .isEqualTo(EXPECTED);
        }
    }

    @Test
    void theBuiltInTopologyHasNineRegions() {
        Topology topology = TopologyJson.builtIn();

        assertThat(topology.siteNames()).hasSize(9).startsWith("tokyo", "seoul").endsWith("oregon");
        assertThat(topology.roundTripMs("frankfurt", "mumbai")).isEqualTo(177);
        assertThat(topology.egressUsdPerGb("saopaulo", "tokyo")).isEqualTo(0.16);
    }

    @Test
    void hoconReachesNothingOutsideItsText(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other.conf"), HOCON);

        assertRefused("include \"" + other + "\"", "includes are not supported");
        assertRefused("include file(\"" + other + "\")", "includes are not supported");
        assertRefused("include url(\"" + other.toUri() + "\")", "includes are not supported");
        assertRefused("include classpath(\"farthing/json/aws-regions.conf\")", "includes are not supported");
        assertRefused(HOCON.replace("name = a", "name = ${?FARTHING_TEST_SITE}"), "substitutions");
    }

    @Test
    void aMistakeIsNamed() {
        assertRefused("", "the text is empty");
        assertRefused("# nothing yet", "sites is missing");
        assertRefused("sites = []", "from 1 to 64 sites");
        assertRefused("sites = [" + "{},".repeat(65) + "]", "lists 65");
        assertRefused(HOCON.replace("name = a", "name = \"a b\""), "sites[0].name must be 1 to 63");
        assertRefused(HOCON.replace("name = a", "name = " + "a".repeat(64)), "sites[0].name must be 1 to 63");
        assertRefused(HOCON.replace("name = \"x:b.1\"", "name = a"), "sites[1].name repeats 'a'");
        assertRefused(HOCON.replace("0.08", "-1"), "sites[1].egressUsdPerGb must be a number");
        assertRefused(HOCON.replace("rttMs.a.\"x:b.1\" = 43", ""), "no round trip between a and x:b.1");
        assertRefused(HOCON + "rttMs.a.c = 1", "rttMs.a.c names an unknown site");
        assertRefused(HOCON + "colour = red", "unknown field 'colour'");
        assertRefused(HOCON + "}", "invalid HOCON at line 5");
        assertRefused("a = " + "[".repeat(200_000), "nested too deeply");
        assertRefused(JSON.replace("\"name\": \"a\",", "\"name\": \"a\", \"name\": \"b\","), "duplicate field 'name'");
        assertRefused(JSON.substring(0, JSON.length() - 1), "invalid JSON at line");
    }

    private static void assertRefused(String text, String cause) {
        assertThatThrownBy(() -> TopologyJson.read(text.getBytes(UTF_8)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }
}
