package farthing.persistence.format;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.directory.Decision;
import farthing.protocols.directory.Steering;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.CachePrices;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The stored form of topologies, policies, plans and the autopilot's decisions. */
final class PolicyFormats {
    private PolicyFormats() {}

    static void writeTopology(RecordWriter out, Topology topology) {
        out.list(
                        topology.sites(),
                        (to, site) -> to.text(site.name())
                                .decimal(site.egressUsdPerGb())
                                .with(site.egressUsdPerGbTo(), PolicyFormats::writeBySite)
                                .decimal(site.storageUsdPerGbMonth())
                                .list(site.cachePrices().figures(), RecordWriter::decimal))
                .with(topology.rttMs(), PolicyFormats::writeRoundTrips);
    }

    static Topology readTopology(RecordReader in) {
        return new Topology(
                in.list(from -> new Site(
                        from.text(),
                        from.decimal(),
                        readBySite(from),
                        from.decimal(),
                        CachePrices.of(from.list(RecordReader::decimal)))),
                readRoundTrips(in));
    }

    static void writePolicy(RecordWriter out, Policy policy) {
        Slo slo = policy.slo();
        out.optional(policy.tolerate(), (to, failures) -> to.number(failures))
                .optional(slo.getMs(), RecordWriter::decimal)
                .optional(slo.putMs(), RecordWriter::decimal)
                .optional(slo.getMeanMs(), RecordWriter::decimal)
                .optional(slo.putMeanMs(), RecordWriter::decimal)
                .optional(policy.workload(), PolicyFormats::writeWorkload)
                .optional(policy.layout(), ViewFormats::writeLayout)
                .with(policy.overrides(), ViewFormats::writeOverrides)
                .optional(policy.allowedSites(), PolicyFormats::writeSites)
                .optional(policy.adaptSeconds(), (to, seconds) -> to.number(seconds))
                .text(policy.autopilot().mode().name())
                .number(policy.autopilot().horizonSeconds())
                .optional(
                        policy.autopilot().forecast(),
                        (to, forecast) -> to.number(forecast.startMillis())
                                .with(forecast.workload(), PolicyFormats::writeWorkload))
                .optional(policy.tuner(), TunerFormats::writeSettings)
                .optional(policy.eventual(), PolicyFormats::writeEventual)
                .optional(policy.cache(), CacheFormats::writePolicy);
    }

    static Policy readPolicy(RecordReader in) {
        return new Policy(
                in.optional(RecordReader::integer),
                new Slo(
                        in.optional(RecordReader::decimal),
                        in.optional(RecordReader::decimal),
                        in.optional(RecordReader::decimal),
                        in.optional(RecordReader::decimal)),
                in.optional(PolicyFormats::readWorkload),
                in.optional(ViewFormats::readLayout),
                ViewFormats.readOverrides(in),
                in.optional(PolicyFormats::readSites),
                in.optional(RecordReader::integer),
                new Piloting(
                        Piloting.Mode.valueOf(in.text()),
                        in.number(),
                        in.optional(from -> new Piloting.Forecast(from.number(), readWorkload(from)))),
                in.optional(TunerFormats::readSettings),
                in.optional(PolicyFormats::readEventual),
                in.optional(CacheFormats::readPolicy));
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

    static void writeRoundTrips(RecordWriter out, Map<String, Map<String, Double>> rttMs) {
        out.map(rttMs, RecordWriter::text, PolicyFormats::writeBySite);
    }

    static Map<String, Map<String, Double>> readRoundTrips(RecordReader in) {
        return in.map(RecordReader::text, PolicyFormats::readBySite);
    }

    static void writeSteering(RecordWriter out, Steering steering) {
        out.optional(steering.start(), PolicyFormats::writePlan)
                .list(steering.decisions(), PolicyFormats::writeDecision)
                .decimal(steering.extraReplicas());
    }

    static Steering readSteering(RecordReader in) {
        return new Steering(in.optional(PolicyFormats::readPlan), in.list(PolicyFormats::readDecision), in.decimal());
    }

    private static void writeEventual(RecordWriter out, EventualSettings settings) {
        out.list(
                        settings.attributes(),
                        (to, attribute) -> to.text(attribute.name())
                                .number(attribute.windowSeconds())
                                .number(attribute.threshold()))
                .optional(settings.extraReplicas(), RecordWriter::decimal)
                .optional(settings.budgetUsdPerMonth(), RecordWriter::decimal)
                .number(settings.idleSeconds());
    }

    private static EventualSettings readEventual(RecordReader in) {
        return new EventualSettings(
                in.list(from -> new EventualSettings.Attribute(from.text(), from.integer(), from.integer())),
                in.optional(RecordReader::decimal),
                in.optional(RecordReader::decimal),
                in.number());
    }

    private static void writeDecision(RecordWriter out, Decision decision) {
        out.number(decision.atMillis())
                .text(decision.action().name())
                .text(decision.cause().name())
                .with(decision.layout(), ViewFormats::writeLayout)
                .with(decision.workload(), PolicyFormats::writeWorkload)
                .optional(decision.missedAt(), RecordWriter::text)
                .decimal(decision.usdPerMonthBefore())
                .decimal(decision.usdPerMonthAfter())
                .decimal(decision.moveUsd());
    }

    private static Decision readDecision(RecordReader in) {
        return new Decision(
                in.number(),
                Decision.Action.valueOf(in.text()),
                Decision.Cause.valueOf(in.text()),
                ViewFormats.readLayout(in),
                readWorkload(in),
                in.optional(RecordReader::text),
                in.decimal(),
                in.decimal(),
                in.decimal());
    }

    private static void writeWorkload(RecordWriter out, Workload workload) {
        out.decimal(workload.requestsPerSecond())
                .decimal(workload.readRatio())
                .number(workload.objectBytes())
                .number(workload.objects())
                .with(workload.clients(), PolicyFormats::writeBySite)
                .optional(workload.cacheHitRate(), RecordWriter::decimal);
    }

    private static Workload readWorkload(RecordReader in) {
        return new Workload(
                in.decimal(),
                in.decimal(),
                in.number(),
                in.number(),
                readBySite(in),
                in.optional(RecordReader::decimal));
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
