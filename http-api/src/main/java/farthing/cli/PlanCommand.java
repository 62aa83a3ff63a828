package farthing.cli;

import farthing.json.Json;
import farthing.json.PlanJson;
import farthing.json.PolicyJson;
import farthing.json.TopologyJson;
import farthing.json.UserText;
import farthing.protocols.layout.Layout;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Planner;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.Policy;
import farthing.protocols.topology.Topology;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Plans without a cluster, as if every site had a node and the first site created the bucket. */
@Command(
        name = "plan",
        description = "Find the cheapest layout for a policy, offline.",
        footer = "%nExits with 2 if no layout meets the policy, and with 1 on any other error.")
final class PlanCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "POLICY", description = "A policy file in JSON, or - for standard input.")
    private String policyFile;

    @Option(
            names = "--topology",
            paramLabel = "FILE",
            description = "Sites, prices and round trips in JSON or HOCON. Default: nine AWS regions.")
    private @Nullable String topologyFile;

    @Option(names = "--json", description = "Print JSON, with every site's quorum members.")
    private boolean json;

    @Override
    public void run() {
        if (policyFile.equals(UserFile.STANDARD_INPUT) && policyFile.equals(topologyFile)) {
            throw new CommandException("the policy and the topology cannot both come from standard input");
        }
        Policy policy = UserFile.parse(policyFile, UserText.MAX_BYTES, PolicyJson::readFile);
        Topology topology = topologyFile == null
                ? TopologyJson.builtIn()
                : UserFile.parse(topologyFile, UserText.MAX_BYTES, TopologyJson::read);
        List<String> sites = topology.siteNames();
        Plan plan = Planner.plan(topology, policy, Set.copyOf(sites), sites.get(0));
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.pretty(PlanJson.write(plan)));
        } else {
            print(out, plan, sites);
        }
    }

    private static void print(PrintWriter out, Plan plan, List<String> sites) {
        Layout layout = plan.layout();
        out.println("Layout    " + describe(layout));
        out.println("Sites     " + String.join(", ", layout.sites()));
        List<String> standby = layout.sites().stream()
                .filter(plan.routing().standby()::contains)
                .toList();
        if (!standby.isEmpty()) {
            out.println("Standby   " + String.join(", ", standby));
        }
        out.println("Survives  " + layout.tolerates() + (layout.tolerates() == 1 ? " site failure" : " site failures"));
        Prediction prediction = plan.prediction();
        if (prediction == null) {
            out.println();
            out.println("The policy has no workload, so no cost is predicted and no slo is checked.");
            return;
        }
        out.printf(
                Locale.ROOT,
                "Cost      $%,.2f a month: $%,.2f network, $%,.2f storage%n%n",
                prediction.usdPerMonth(),
                prediction.networkUsdPerMonth(),
                prediction.storageUsdPerMonth());
        Table table = new Table("Client site", "GET ms", "PUT ms", "Reads values from");
        for (String site : sites) {
            Latency latency = prediction.latency().get(site);
            if (latency != null) {
                String sources = String.join(", ", plan.routing().from(site).sources());
                table.row(site, Math.round(latency.getMs()), Math.round(latency.putMs()), sources);
            }
        }
        table.print(out);
    }

    static String describe(Layout layout) {
        if (layout instanceof Layout.Cas cas) {
            return "CAS(" + cas.size() + ", " + cas.k() + "), " + (cas.k() > 1 ? "erasure-coded" : "replicated")
                    + "; quorums: query " + cas.query() + ", prewrite " + cas.prewrite() + ", finalize "
                    + cas.finalizing() + ", fetch " + cas.fetch();
        }
        return "ABD(" + layout.size() + "), replicated; quorums: read " + layout.queryQuorum() + ", write "
                + layout.settleQuorum();
    }
}
