package farthing.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.json.PlanJson;
import farthing.json.PolicyJson;
import farthing.protocols.planner.PlanReport;
import farthing.protocols.planner.Planner;
import farthing.protocols.planner.TradeOffs;
import farthing.protocols.policy.Policy;
import farthing.protocols.topology.Topology;
import java.io.PrintWriter;
import java.util.List;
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

    @Option(
            names = "--frontier",
            description = "Also plan for other values of slo.getMs and slo.putMs, and print their costs.")
    private boolean frontier;

    @Override
    public void run() {
        if (policyFile.equals(UserFile.STANDARD_INPUT) && policyFile.equals(topologyFile)) {
            throw new CommandException("the policy and the topology cannot both come from standard input");
        }
        Policy policy = UserFile.parse(policyFile, PolicyJson::readFile);
        Topology topology = UserFile.topologyOrBuiltIn(topologyFile);
        List<String> sites = topology.siteNames();
        PlanReport report = Planner.report(topology, policy, Set.copyOf(sites), sites.get(0));
        TradeOffs tradeOffs = frontier ? Planner.tradeOffs(topology, policy, Set.copyOf(sites), report.plan()) : null;
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            ObjectNode document = PlanJson.write(report);
            if (tradeOffs != null) {
                document.set("frontier", PlanJson.writeFrontier(tradeOffs));
            }
            out.println(Json.pretty(document));
        } else if (report.media() != null) {
            PlanTables.printMedia(out, report.media());
        } else {
            PlanTables.print(out, report, sites);
            if (tradeOffs != null) {
                PlanTables.print(out, tradeOffs);
            }
        }
    }
}
