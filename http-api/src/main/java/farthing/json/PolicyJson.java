package farthing.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A bucket's policy. What depends on the topology or the cluster is checked later, by the planner. */
public final class PolicyJson {
    private static final double MAX_LATENCY_MS = 3_600_000;
    private static final double MAX_REQUESTS_PER_SECOND = 1e9;
    private static final double MAX_CLIENT_WEIGHT = 1e15;
    private static final long MAX_OBJECT_BYTES = 5L << 40;
    private static final long MAX_OBJECTS = 1_000_000_000_000_000L;
    private static final int MAX_ADAPT_SECONDS = 30 * 24 * 3600;

    private PolicyJson() {}

    /** An empty body is the default policy. */
    public static Policy read(byte[] bytes) {
        String text = UserText.decode(bytes);
        return text.isBlank() ? Policy.DEFAULT : read(Fields.of(Json.parse(text), "the policy"));
    }

    /** Refuses an empty file, which is more often a failed export than a wish for the defaults. */
    public static Policy readFile(byte[] bytes) {
        if (UserText.decode(bytes).isBlank()) {
            throw new InvalidInputException("is empty; write {} for the default policy");
        }
        return read(bytes);
    }

    public static Policy read(Fields fields) {

        fields.allowOnly(
                "kind",
                "tolerate",
                "slo",
                "workload",
                "layout",
                "overrides",
                "allowedSites",
                "objective",
                "adaptSeconds",
                "autopilot",
                "tuner",
                "attributes",
                "popularity",
                "extraReplicas",
                "budgetUsdPerMonth",
                "idleSeconds",
                "cache",
                "origin",
                "ttlSeconds",
                "spillTo",
                "missUsdPerGb");
        CachePolicy cache = CacheJson.readPolicy(fields);
        if (!(cache instanceof CachePolicy.Copies)
                && fields.has("workload")
                && fields.object("workload").has("cacheHitRate")) {
            throw fields.object("workload").invalid("cacheHitRate", "needs \"cache\": true");
        }
        EventualSettings eventual = EventualJson.read(fields);
        Piloting autopilot = fields.has("autopilot")
                ? PilotingJson.read(fields.object("autopilot"), PolicyJson::readWorkload)
                : Piloting.DEFAULT;
        if (autopilot.forecast() != null && fields.has("layout")) {
            throw fields.invalid("layout", "is pinned, so the autopilot cannot follow a forecast");
        }
        return new Policy(
                fields.has("tolerate") ? fields.integer("tolerate", 0, Layout.MAX_SITES) : null,
                fields.has("slo") ? readSlo(fields.object("slo")) : Slo.NONE,
                fields.has("workload") ? readWorkload(fields.object("workload")) : null,
                fields.has("layout") ? LayoutJson.read(fields.object("layout")) : null,
                fields.has("overrides") ? readOverrides(fields.object("overrides")) : Map.of(),
                fields.has("allowedSites") ? readAllowedSites(fields) : null,
                fields.has("adaptSeconds") ? fields.integer("adaptSeconds", 1, MAX_ADAPT_SECONDS) : null,
                autopilot,
                TunerJson.read(fields),
                eventual,
                cache);
    }

    /** Leaves out what the owner left out. */
    public static ObjectNode write(Policy policy) {
        ObjectNode json = Json.object();
        if (policy.eventual() != null) {
            EventualJson.write(json, policy.eventual());
        }
        if (policy.cache() != null) {
            CacheJson.write(json, policy.cache());
        }
        putIfGiven(json, "tolerate", policy.tolerate());
        if (!policy.slo().equals(Slo.NONE)) {
            ObjectNode slo = json.putObject("slo");
            putIfGiven(slo, "getMs", policy.slo().getMs());
            putIfGiven(slo, "putMs", policy.slo().putMs());
            putIfGiven(slo, "getMeanMs", policy.slo().getMeanMs());
            putIfGiven(slo, "putMeanMs", policy.slo().putMeanMs());
        }
        if (policy.workload() != null) {
            json.set("workload", writeWorkload(policy.workload()));
        }
        if (policy.layout() != null) {
            json.set("layout", LayoutJson.write(policy.layout()));
        }
        if (!policy.overrides().isEmpty()) {
            json.set("overrides", writeOverrides(policy.overrides()));
        }
        if (policy.allowedSites() != null) {
            json.set("allowedSites", Json.array(policy.allowedSites()));
        }
        putIfGiven(json, "adaptSeconds", policy.adaptSeconds());
        if (!policy.autopilot().equals(Piloting.DEFAULT)) {
            json.set("autopilot", PilotingJson.write(policy.autopilot(), PolicyJson::writeWorkload));
        }
        if (policy.tuner() != null) {
            TunerJson.write(json, policy.tuner());
        }
        return json;
    }

    public static ObjectNode writeOverrides(Map<Key, Quorums> overrides) {
        ObjectNode json = Json.object();
        new TreeMap<>(overrides)
                .forEach((key, quorums) -> json.putObject(key.toString())
                        .put("read", quorums.read())
                        .put("write", quorums.write()));
        return json;
    }

    private static Slo readSlo(Fields slo) {
        slo.allowOnly("getMs", "putMs", "getMeanMs", "putMeanMs");
        return new Slo(target(slo, "getMs"), target(slo, "putMs"), target(slo, "getMeanMs"), target(slo, "putMeanMs"));
    }

    private static @Nullable Double target(Fields slo, String name) {
        return slo.has(name) ? slo.number(name, 0, MAX_LATENCY_MS) : null;
    }

    private static Workload readWorkload(Fields workload) {
        workload.allowOnly("requestsPerSecond", "readRatio", "objectBytes", "objects", "clients", "cacheHitRate");
        return new Workload(
                workload.number("requestsPerSecond", 0, MAX_REQUESTS_PER_SECOND),
                workload.number("readRatio", 0, 1),
                workload.wholeNumber("objectBytes", 0, MAX_OBJECT_BYTES),
                workload.wholeNumber("objects", 0, MAX_OBJECTS),
                workload.has("clients") ? workload.object("clients").numbers(0, MAX_CLIENT_WEIGHT) : Map.of(),
                workload.has("cacheHitRate") ? workload.number("cacheHitRate", 0, 1) : null);
    }

    private static List<String> readAllowedSites(Fields fields) {
        List<String> sites = fields.texts("allowedSites");
        Set<String> seen = new HashSet<>();
        for (String site : sites) {
            if (!seen.add(site)) {
                throw fields.invalid("allowedSites", "names " + Fields.quote(site) + " twice");
            }
        }
        return sites;
    }

    private static Map<Key, Quorums> readOverrides(Fields overrides) {
        Map<Key, Quorums> byKey = new HashMap<>();
        for (String name : overrides.names()) {
            Key key = Key.of(name);
            // Half a surrogate pair does not survive encoding, and would name some other key.
            if (name.isEmpty()
                    || key.bytes().size() > Key.MAX_BYTES
                    || !key.toString().equals(name)) {
                throw new InvalidInputException("overrides: " + Fields.quote(name)
                        + " is not a key; a key is from 1 to " + Key.MAX_BYTES + " bytes of UTF-8");
            }
            Fields quorums = overrides.object(name).allowOnly("read", "write");
            byKey.put(
                    key,
                    new Quorums(
                            quorums.integer("read", 1, Layout.MAX_SITES),
                            quorums.integer("write", 1, Layout.MAX_SITES)));
        }
        return byKey;
    }

    public static ObjectNode writeWorkload(Workload workload) {
        ObjectNode json = Json.object();
        json.set("requestsPerSecond", Json.number(workload.requestsPerSecond()));
        json.set("readRatio", Json.number(workload.readRatio()));
        json.put("objectBytes", workload.objectBytes()).put("objects", workload.objects());
        putIfGiven(json, "cacheHitRate", workload.cacheHitRate());
        if (!workload.clients().isEmpty()) {
            ObjectNode clients = json.putObject("clients");
            new TreeMap<>(workload.clients()).forEach((site, weight) -> clients.set(site, Json.number(weight)));
        }
        return json;
    }

    private static void putIfGiven(ObjectNode json, String name, @Nullable Number value) {
        if (value != null) {
            json.set(name, Json.number(value.doubleValue()));
        }
    }
}
