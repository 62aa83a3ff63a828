package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.BackupJson;
import farthing.json.Json;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Gives a cluster the settings of a backup. Each step can be repeated. */
@Command(name = "restore", description = "Load the settings that 'farthing backup' saved. The buckets start empty.")
final class RestoreCommand implements Runnable {
    @Mixin
    private AdminOptions options;

    @Parameters(paramLabel = "FILE", description = "The backup, or - for standard input.")
    private String file;

    @Option(
            names = "--overwrite",
            description = "Also into a cluster that has buckets or tenants, as after an interrupted restore.")
    private boolean overwrite;

    @Override
    public void run() {
        JsonNode backup = UserFile.parse(file, BackupJson.MAX_BYTES, BackupJson::read);
        AdminClient client = options.connect();
        Set<String> buckets = names(client.get("buckets").path("buckets"));
        Set<String> tenants = names(client.get("tenants").path("tenants"));
        if (!overwrite && !(buckets.isEmpty() && tenants.isEmpty())) {
            throw new CommandException(
                    "the cluster has buckets or tenants already; with --overwrite, those of the same names get the backup's settings");
        }
        step("the topology", () -> client.put("topology", backup.path("topology")));
        step("the cache's settings", () -> client.put("cache", backup.path("cache")));
        if (backup.hasNonNull("model")) {
            step("the tuner's model", () -> client.put("tuner/model", backup.path("model")));
        }
        // Grants come last, since one on a bucket that does not exist yet would keep its owner from creating it.
        backup.path("tenants")
                .valueStream()
                .map(RestoreCommand::nameOf)
                .filter(name -> !tenants.contains(name))
                .forEach(name -> step("tenant " + name, () -> client.put("tenants/" + name, Json.object())));
        backup.path("buckets")
                .valueStream()
                .sorted(Comparator.comparing(bucket -> bucket.path("policy").hasNonNull("spillTo")))
                .forEach(bucket -> {
                    String owner = bucket.hasNonNull("owner") && !buckets.contains(nameOf(bucket))
                            ? "tenants/" + bucket.path("owner").asText() + "/"
                            : "";
                    step(
                            "bucket " + nameOf(bucket),
                            () -> client.put(owner + "buckets/" + nameOf(bucket), bucket.path("policy")));
                });
        backup.path("tenants")
                .forEach(tenant -> step("tenant " + nameOf(tenant), () -> {
                    client.put("tenants/" + nameOf(tenant), tenant.path("settings"));
                    tenant.path("keys")
                            .forEach(key -> client.put(
                                    "tenants/" + nameOf(tenant) + "/keys/"
                                            + key.path("accessKey").asText(),
                                    key));
                }));
        ObjectNode counts = counts(backup);
        options.print(counts, out -> out.println("Restored " + inWords(counts) + ". Now copy the objects back."));
    }

    static ObjectNode counts(JsonNode backup) {
        return Json.object()
                .put("buckets", backup.path("buckets").size())
                .put("tenants", backup.path("tenants").size());
    }

    static String inWords(JsonNode counts) {
        return "the settings of " + Amounts.count(counts.path("buckets").asInt(), "bucket") + " and "
                + Amounts.count(counts.path("tenants").asInt(), "tenant");
    }

    private static void step(String subject, Runnable work) {
        try {
            work.run();
        } catch (CommandException | AdminClient.UnavailableException failure) {
            throw new CommandException("cannot restore " + subject + ": " + failure.getMessage()
                    + "; mend that, and restore again with --overwrite");
        }
    }

    private static Set<String> names(JsonNode entries) {
        return entries.valueStream().map(RestoreCommand::nameOf).collect(Collectors.toSet());
    }

    private static String nameOf(JsonNode entry) {
        return entry.path("name").asText();
    }
}
