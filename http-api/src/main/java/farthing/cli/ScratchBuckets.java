package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.training.Measurements;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The buckets that training measures in. Their names are random, so none can be a user's. */
final class ScratchBuckets {
    private final AdminClient admin;
    private final String prefix = "tune-" + HexFormat.of().toHexDigits(new SecureRandom().nextLong(), 12) + "-";

    /** A name is noted before it is asked for, since a request without an answer may still take effect. */
    private final List<String> asked = new ArrayList<>();

    ScratchBuckets(AdminClient admin) {
        this.admin = admin;
    }

    String prefix() {
        return prefix;
    }

    /** Where the cluster puts a throughput bucket that names no sites. */
    List<String> usualSites() {
        return Fields.of(create("sites", policy()), "the bucket")
                .object("layout")
                .texts("sites");
    }

    /** One bucket for each write quorum from 1 up, with the smallest read quorum that meets it. */
    List<String> forEachQuorum(List<String> sites) {
        if (sites.size() < 2 || sites.size() > Measurements.MAX_REPLICAS) {
            throw new CommandException(
                    "training needs from 2 to " + Measurements.MAX_REPLICAS + " sites, but has " + sites.size());
        }
        List<String> names = new ArrayList<>();
        for (int write = 1; write <= sites.size(); write++) {
            ObjectNode policy = policy().put("tolerate", 0);
            policy.putObject("layout")
                    .put("protocol", "abd")
                    .put("read", sites.size() + 1 - write)
                    .put("write", write)
                    .set("sites", Json.array(sites));
            names.add(create("w" + write, policy).path("name").asText());
        }
        return names;
    }

    /** Tries every bucket, and returns a line for each that may remain. */
    List<String> remove() {
        List<String> complaints = new ArrayList<>();
        for (String name : asked) {
            try {
                admin.delete("buckets/" + name);
            } catch (CommandException | AdminClient.UnavailableException failure) {
                if (mayExist(name)) {
                    complaints.add("the scratch bucket " + name + " may remain: " + failure.getMessage());
                }
            }
        }
        return complaints;
    }

    private boolean mayExist(String name) {
        try {
            return admin.get("buckets").findValuesAsText("name").contains(name);
        } catch (CommandException | AdminClient.UnavailableException unknown) {
            return true;
        }
    }

    private JsonNode create(String ending, JsonNode policy) {
        asked.add(prefix + ending);
        return admin.putIfAbsent("buckets/" + prefix + ending, policy);
    }

    /** With this objective values go only to their write quorums, as they do in a tuned bucket. */
    private static ObjectNode policy() {
        ObjectNode policy = Json.object().put("objective", "throughput");
        policy.putObject("tuner").put("mode", "off");
        return policy;
    }
}
