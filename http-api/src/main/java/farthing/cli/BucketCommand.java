package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.json.PolicyJson;
import farthing.protocols.directory.Bucket;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Creates, changes, shows and deletes buckets. */
@Command(
        name = "bucket",
        description = "Create, change, show and delete buckets.",
        subcommands = {
            BucketCommand.Create.class,
            BucketCommand.SetPolicy.class,
            BucketCommand.Show.class,
            BucketCommand.ListAll.class,
            BucketCommand.Delete.class
        })
final class BucketCommand {
    private static final String POLICY_HELP = "A policy file in JSON, or - for standard input.";
    private static final String WAIT_HELP = "Wait until the bucket has finished moving.";
    private static final String EXIT_HELP =
            "%nExits with 2 if no layout meets the policy, and with 1 on any other error.";

    private BucketCommand() {}

    private static String route(String name) {
        Bucket.requireValidName(name);
        return "buckets/" + name;
    }

    private static JsonNode policy(String file) {
        return PolicyJson.write(UserFile.parse(file, PolicyJson::readFile));
    }

    private static JsonNode awaitMove(AdminOptions options, AdminClient client, JsonNode bucket) {
        if (!BucketReport.isMoving(bucket)) {
            return bucket;
        }
        String route = route(bucket.path("name").asText());
        return options.waiter()
                .await(() -> client.get(route), answer -> !BucketReport.isMoving(answer), BucketReport::progressBar);
    }

    @Command(name = "create", description = "Create a bucket, unless it exists.", footer = EXIT_HELP)
    static final class Create implements Runnable {
        @Mixin
        private AdminOptions options;

        @Parameters(index = "0", paramLabel = "NAME", description = "The new bucket.")
        private String name;

        @Parameters(index = "1", arity = "0..1", paramLabel = "POLICY", description = POLICY_HELP)
        private @Nullable String policyFile;

        @Override
        public void run() {
            JsonNode policy = policyFile == null ? Json.object() : policy(policyFile);
            JsonNode bucket = options.connect().putIfAbsent(route(name), policy);
            options.print(bucket, out -> BucketReport.print(out, bucket));
        }
    }

    @Command(
            name = "set",
            description = "Replace a bucket's policy, which moves the bucket if its layout changes.",
            footer = EXIT_HELP)
    static final class SetPolicy implements Runnable {
        @Mixin
        private AdminOptions options;

        @Parameters(index = "0", paramLabel = "NAME", description = "An existing bucket.")
        private String name;

        @Parameters(index = "1", paramLabel = "POLICY", description = POLICY_HELP)
        private String policyFile;

        @Option(names = "--wait", description = WAIT_HELP)
        private boolean wait;

        @Override
        public void run() {
            JsonNode policy = policy(policyFile);
            AdminClient client = options.connect();
            // The PUT alone would create a bucket under a mistyped name.
            client.get(route(name));
            JsonNode accepted = client.put(route(name), policy);
            JsonNode bucket = wait ? awaitMove(options, client, accepted) : accepted;
            options.print(bucket, out -> BucketReport.print(out, bucket));
        }
    }

    @Command(name = "show", description = "Show a bucket's layout, measured workload and autopilot decisions.")
    static final class Show implements Runnable {
        @Mixin
        private AdminOptions options;

        @Parameters(paramLabel = "NAME", description = "The bucket.")
        private String name;

        @Option(names = "--wait", description = WAIT_HELP)
        private boolean wait;

        @Option(names = "--groups", description = "Also show each group's epoch, nodes and manager.")
        private boolean groups;

        @Override
        public void run() {
            AdminClient client = options.connect();
            JsonNode present = client.get(route(name));
            JsonNode bucket = wait ? awaitMove(options, client, present) : present;
            if (bucket instanceof ObjectNode fields) {
                fields.set("measured", client.get(route(name) + "/workload"));
                if (bucket.at("/policy/attributes").isArray()) {
                    fields.set("popularity", client.get(route(name) + "/popularity"));
                }
                if (groups) {
                    fields.set("groups", client.get(route(name) + "/groups").path("groups"));
                }
            }
            options.print(bucket, out -> BucketReport.print(out, bucket));
        }
    }

    @Command(name = "list", description = "List the buckets.")
    static final class ListAll implements Runnable {
        @Mixin
        private AdminOptions options;

        @Override
        public void run() {
            JsonNode answer = options.connect().get("buckets");
            options.print(answer, out -> BucketReport.printAll(out, answer.path("buckets")));
        }
    }

    @Command(name = "delete", description = "Delete a bucket, if it is empty.")
    static final class Delete implements Runnable {
        @Mixin
        private AdminOptions options;

        @Parameters(paramLabel = "NAME", description = "The bucket.")
        private String name;

        @Override
        public void run() {
            options.print(options.connect().delete(route(name)), out -> out.println("Deleted bucket " + name + "."));
        }
    }
}
