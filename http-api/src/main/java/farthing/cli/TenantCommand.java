package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.directory.Tenant;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Creates, changes, shows and deletes tenants and their keys. */
@Command(
        name = "tenant",
        description = "Manage tenants, their grants and their access keys.",
        subcommands = {
            TenantCommand.Create.class,
            TenantCommand.SetGrants.class,
            TenantCommand.Show.class,
            TenantCommand.ListAll.class,
            TenantCommand.Delete.class,
            TenantCommand.AddKey.class,
            TenantCommand.RevokeKey.class
        })
final class TenantCommand {
    private TenantCommand() {}

    private static void print(PrintWriter out, JsonNode tenant) {
        out.println("Tenant " + Table.printable(tenant.path("name").asText()));
        tenant.path("cache")
                .properties()
                .forEach(goal -> out.println(Table.printable(
                        "Cache: " + goal.getKey() + " " + goal.getValue().asText())));
        Set<String> reserved = new HashSet<>();
        tenant.path("reserved").forEach(name -> reserved.add(name.asText()));
        Table buckets = new Table("BUCKET", "ACCESS");
        tenant.path("buckets").forEach(name -> buckets.row(name.asText(), "owner"));
        for (Map.Entry<String, JsonNode> grant : tenant.path("grants").properties()) {
            String note = reserved.contains(grant.getKey()) ? " (no such bucket yet; the name is reserved)" : "";
            buckets.row(grant.getKey(), grant.getValue().asText() + note);
        }
        if (!tenant.path("buckets").isEmpty() || !tenant.path("grants").isEmpty()) {
            out.println();
            buckets.print(out);
        }
        Table keys = new Table("ACCESS KEY", "CREATED");
        for (JsonNode key : tenant.path("keys")) {
            keys.row(key.path("accessKey").asText(), key.path("created").asText());
        }
        out.println();
        if (tenant.path("keys").isEmpty()) {
            out.println("It has no keys; 'farthing tenant add-key' makes one.");
        } else {
            keys.print(out);
        }
    }

    /** A command about one tenant. */
    abstract static class OnTenant implements Runnable {
        @Mixin
        AdminOptions options;

        @Parameters(index = "0", paramLabel = "NAME", description = "The tenant.")
        String name;

        String route() {
            Tenant.requireValidName(name);
            return "tenants/" + name;
        }

        void show(JsonNode tenant) {
            options.print(tenant, out -> print(out, tenant));
        }
    }

    /** A command that gives all of a tenant's grants. */
    abstract static class WithGrants extends OnTenant {
        @Option(
                names = "--grant",
                paramLabel = "BUCKET=read|write",
                description = "Access to a bucket of another owner. May be repeated.")
        private Map<String, String> grants = new LinkedHashMap<>();

        @Option(
                names = "--cache",
                paramLabel = "GOAL=N",
                description = "Sizes its cache by bytes (at each site), budgetUsdPerMonth or targetHitRate.")
        private Map<String, BigDecimal> cache = new LinkedHashMap<>();

        JsonNode document() {
            ObjectNode tenant = Json.object();
            cache.forEach(tenant.putObject("cache")::put);
            grants.forEach(tenant.putObject("grants")::put);
            return tenant;
        }
    }

    @Command(name = "create", description = "Create a tenant, unless it exists.")
    static final class Create extends WithGrants {
        @Override
        public void run() {
            show(options.connect().putIfAbsent(route(), document()));
        }
    }

    @Command(name = "set", description = "Replace a tenant's grants and cache goal with those given.")
    static final class SetGrants extends WithGrants {
        @Override
        public void run() {
            AdminClient client = options.connect();
            // The PUT alone would create a tenant under a mistyped name.
            client.get(route());
            show(client.put(route(), document()));
        }
    }

    @Command(name = "show", description = "Show a tenant's buckets, grants and keys, without secrets.")
    static final class Show extends OnTenant {
        @Override
        public void run() {
            show(options.connect().get(route()));
        }
    }

    @Command(name = "list", description = "List the tenants.")
    static final class ListAll implements Runnable {
        @Mixin
        private AdminOptions options;

        @Override
        public void run() {
            JsonNode answer = options.connect().get("tenants");
            Table table = new Table("TENANT", "BUCKETS", "GRANTS", "KEYS");
            for (JsonNode tenant : answer.path("tenants")) {
                table.row(
                        tenant.path("name").asText(),
                        tenant.path("buckets").size(),
                        tenant.path("grants").size(),
                        tenant.path("keys").size());
            }
            options.print(answer, table::print);
        }
    }

    @Command(name = "delete", description = "Delete a tenant and revoke its keys. Its buckets pass to root.")
    static final class Delete extends OnTenant {
        @Override
        public void run() {
            options.print(
                    options.connect().delete(route()),
                    out -> out.println("Deleted tenant " + name + ". Any buckets that it owned are now root's."));
        }
    }

    @Command(name = "add-key", description = "Make an access key. Its secret is shown only this once.")
    static final class AddKey extends OnTenant {
        @Override
        public void run() {
            JsonNode key = options.connect().post(route() + "/keys");
            Table table = new Table("ACCESS KEY", "SECRET KEY")
                    .row(key.path("accessKey").asText(), key.path("secretKey").asText());
            options.print(key, table::print);
        }
    }

    @Command(name = "revoke-key", description = "Revoke an access key, and with it the URLs that it presigned.")
    static final class RevokeKey extends OnTenant {
        @Parameters(index = "1", paramLabel = "ACCESS_KEY", description = "One of the tenant's keys.")
        private String accessKey;

        @Override
        public void run() {
            if (!accessKey.matches("[A-Z0-9]+")) {
                throw new CommandException("an access key has only capital letters and digits");
            }
            options.print(
                    options.connect().delete(route() + "/keys/" + accessKey),
                    out -> out.println("Revoked " + accessKey + "."));
        }
    }
}
