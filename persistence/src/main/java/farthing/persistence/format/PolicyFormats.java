package farthing.persistence.format;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The stored form of topologies, policies and plans. */
final class PolicyFormats {
    private PolicyFormats() {}

    static void writeTopology(RecordWriter out, Topology topology) {
        out.list(
                        topology.sites(),
                        (to, site) -> to.text(site.name())
                                .decimal(site.egressUsdPerGb())
                                .with(site.egressUsdPerGbTo(), PolicyFormats::writeBySite)
                                .decimal(site.storageUsdPerGbMonth()))
                .map(topology.rttMs(), RecordWriter::text, PolicyFormats::writeBySite);
    }

    static Topology readTopology(RecordReader in) {
        return new Topology(
                in.list(from -> new Site(from.text(), from.decimal(), readBySite(from), from.decimal())),
                in.map(RecordReader::text, PolicyFormats::readBySite));
    }

    static void writePolicy(RecordWriter out, Policy policy) {
        Slo slo = policy.slo();
        out.optional(policy.tolerate(), (to, failures) -> to.number(failures))
                .optional(slo.getMs(), RecordWriter::decimal)
                .optional(slo.putMs(), RecordWriter::decimal)
                .optional(slo.getMeanMs(), RecordWriter::decimal)
                .optional(slo.putMeanMs(), RecordWriter::decimal)
                .optional(
                        policy.workload(),
                        (to, workload) -> to.decimal(workload.requestsPerSecond())
                                .decimal(workload.readRatio())
                                .number(workload.objectBytes())
                                .number(workload.objects())
                                .with(workload.clients(), PolicyFormats::writeBySite))
                .optional(policy.layout(), ViewFormats::writeLayout)
                .with(policy.overrides(), ViewFormats::writeOverrides)
                .optional(policy.allowedSites(), PolicyFormats::writeSites)
                .optional(policy.adaptSeconds(), (to, seconds) -> to.number(seconds));
    }

    static Policy readPolicy(RecordReader in) {
        return new Policy(
                in.optional(RecordReader::integer),
                new Slo(
                        in.optional(RecordReader::decimal),
                        in.optional(RecordReader::decimal),
                        in.optional(RecordReader::decimal),
                        in.optional(RecordReader::decimal)),
                in.optional(from ->
                        new Workload(from.decimal(), from.decimal(), from.number(), from.number(), readBySite(from))),
                in.optional(ViewFormats::readLayout),
                ViewFormats.readOverrides(in),
                in.optional(PolicyFormats::readSites),
                in.optional(RecordReader::integer));
    }

    static void writePlan(RecordWriter out, Plan plan) {
        out.with(plan.layout(), ViewFormats::writeLayout)
                .map(plan.routing().routes(), RecordWriter::text, PolicyFormats::writeRoute)
                .list(new TreeSet<>(plan.routing().standby()), RecordWriter::text)
                .optional(
                        plan.prediction(),
                        (to, prediction) -> to.decimal(prediction.networkUsdPerMonth())
                                .decimal(prediction.storageUsdPerMonth())
                                .map(prediction.latency(), RecordWriter::text, PolicyFormats::writeLatency));
    }

    static Plan readPlan(RecordReader in) {
        return new Plan(
                ViewFormats.readLayout(in),
                new Routing(in.map(RecordReader::text, PolicyFormats::readRoute), Set.copyOf(readSites(in))),
                in.optional(from -> new Prediction(
                        from.decimal(), from.decimal(), from.map(RecordReader::text, PolicyFormats::readLatency))));
    }

    private static void writeRoute(RecordWriter out, Route route) {
        List.of(route.read(), route.sources(), route.query(), route.write(), route.finalizing())
                .forEach(sites -> writeSites(out, sites));
    }

    private static Route readRoute(RecordReader in) {
        return new Route(readSites(in), readSites(in), readSites(in), readSites(in), readSites(in));
    }

    private static void writeLatency(RecordWriter out, Latency latency) {
        out.decimal(latency.getMs()).decimal(latency.putMs());
    }

    private static Latency readLatency(RecordReader in) {
        return new Latency(in.decimal(), in.decimal());
    }

    private static void writeSites(RecordWriter out, List<String> sites) {
        out.list(sites, RecordWriter::text);
    }

    private static List<String> readSites(RecordReader in) {
        return in.list(RecordReader::text);
    }

    private static void writeBySite(RecordWriter out, Map<String, Double> figures) {
        out.map(figures, RecordWriter::text, RecordWriter::decimal);
    }

    private static Map<String, Double> readBySite(RecordReader in) {
        return in.map(RecordReader::text, RecordReader::decimal);
    }
}
