package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.jar.JarFile;

/** The JSON documents that tests give the product. Sites are named in one string, such as "a b c". */
public final class Documents {
    private Documents() {}

    /** Equal prices, and the same round trip between any two sites. */
    public static String topology(String sites, int roundTripMs) {
        ObjectNode topology = new ObjectMapper().createObjectNode();
        List<String> names = names(sites);
        for (String site : names) {
            topology.withArrayProperty("sites")
                    .addObject()
                    .put("name", site)
                    .put("egressUsdPerGb", 0.09)
                    .put("storageUsdPerGbMonth", 0.1);
            ObjectNode roundTrips = topology.withObjectProperty("rttMs").putObject(site);
            names.stream().filter(other -> !other.equals(site)).forEach(other -> roundTrips.put(other, roundTripMs));
        }
        return topology.toString();
    }

    /** The nine AWS regions, as the jar has them. */
    public static String builtInRegions() throws IOException {
        try (JarFile jar = new JarFile(Jar.plain().file().toFile())) {
            return new String(
                    jar.getInputStream(jar.getEntry("farthing/json/aws-regions.conf"))
                            .readAllBytes(),
                    UTF_8);
        }
    }

    /** A policy that pins ABD with majorities. */
    public static String abd(String sites) {
        return pinned("abd", sites, "");
    }

    public static String abd(String sites, int read, int write) {
        return pinned("abd", sites, ", \"read\": " + read + ", \"write\": " + write);
    }

    /** A policy that pins CAS with the default quorums. */
    public static String cas(String sites, int k) {
        return pinned("cas", sites, ", \"k\": " + k);
    }

    /** A policy with one more field, given as JSON text. */
    public static String with(String policy, String field) {
        return "{" + field + ", " + policy.substring(1);
    }

    public static List<String> names(String sites) {
        return List.of(sites.split(" ", -1));
    }

    private static String pinned(String protocol, String sites, String sizes) {
        return "{\"layout\": {\"protocol\": \"" + protocol + "\", \"sites\": [\"" + sites.replace(" ", "\", \"") + "\"]"
                + sizes + "}}";
    }
}
