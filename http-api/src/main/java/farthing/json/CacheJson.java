package farthing.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.actors.origin.OriginUrl;
import farthing.protocols.cache.CacheSettings;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Lifetimes;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.directory.Bucket;
import farthing.protocols.index.Index;
import farthing.protocols.layout.Layout;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.sizing.Goal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The cache's settings, a tenant's goal, and a policy's fields on caching. */
public final class CacheJson {
    private static final List<String> OWN_FIELDS = List.of("origin", "ttlSeconds", "spillTo", "missUsdPerGb");
    private static final List<String> FOREIGN_FIELDS =
            List.of("slo", "layout", "overrides", "objective", "autopilot", "tuner");
    private static final long MAX_BYTES = 1L << 44;
    private static final int MAX_BUCKET_SIZE = 65_536;
    private static final double MAX_BUDGET_USD = 1e12;

    private CacheJson() {}

    /** What is left out stays as it was. The sites of a GET's answer are passed over, so that it can be put back. */
    public static CacheSettings readSettings(Fields fields, CacheSettings old) {
        fields.allowOnly(
                "nodeBytes",
                "minNodes",
                "maxNodes",
                "lru",
                "index",
                "bucketSize",
                "delaySharedHits",
                "earlyLaunch",
                "idleSeconds",
                "sites");
        int minNodes = fields.has("minNodes") ? fields.integer("minNodes", 1, CacheSettings.MAX_NODES) : old.minNodes();
        int maxNodes = fields.has("maxNodes")
                ? fields.integer("maxNodes", 1, CacheSettings.MAX_NODES)
                : Math.max(minNodes, old.maxNodes());
        if (minNodes > maxNodes && fields.has("minNodes")) {
            throw fields.invalid("minNodes", "must not be above maxNodes, " + maxNodes);
        }
        return new CacheSettings(
                fields.has("nodeBytes")
                        ? fields.wholeNumber("nodeBytes", Item.MIN_CHARGE_BYTES, MAX_BYTES)
                        : old.nodeBytes(),
                Math.min(minNodes, maxNodes),
                maxNodes,
                fields.has("lru") ? fields.choice("lru", CacheSettings.Lru.class) : old.lru(),
                fields.has("index") ? fields.choice("index", Index.Kind.class) : old.index(),
                fields.has("bucketSize") ? fields.integer("bucketSize", 2, MAX_BUCKET_SIZE) : old.bucketSize(),
                fields.has("delaySharedHits") ? fields.flag("delaySharedHits") : old.delaySharedHits(),
                fields.has("earlyLaunch") ? fields.flag("earlyLaunch") : old.earlyLaunch(),
                fields.has("idleSeconds")
                        ? fields.integer("idleSeconds", 1, (int) Lifetimes.MAX_SECONDS)
                        : old.idleSeconds());
    }

    public static ObjectNode write(CacheSettings settings) {
        return Json.object()
                .put("nodeBytes", settings.nodeBytes())
                .put("minNodes", settings.minNodes())
                .put("maxNodes", settings.maxNodes())
                .put("lru", Json.name(settings.lru()))
                .put("index", Json.name(settings.index()))
                .put("bucketSize", settings.bucketSize())
                .put("delaySharedHits", settings.delaySharedHits())
                .put("earlyLaunch", settings.earlyLaunch())
                .put("idleSeconds", settings.idleSeconds());
    }

    /** Null for a tenant that shares what the others leave. */
    public static @Nullable Goal readGoal(Fields tenant) {
        if (!tenant.has("cache")) {
            return null;
        }
        Fields cache = tenant.object("cache").allowOnly("bytes", "budgetUsdPerMonth", "targetHitRate");
        if (cache.names().stream().filter(cache::has).count() > 1) {
            throw tenant.invalid("cache", "may have only one of bytes, budgetUsdPerMonth and targetHitRate");
        } else if (cache.has("bytes")) {
            return new Goal.Size(cache.wholeNumber("bytes", 0, MAX_BYTES));
        } else if (cache.has("budgetUsdPerMonth")) {
            return new Goal.Budget(cache.number("budgetUsdPerMonth", 0, MAX_BUDGET_USD));
        }
        return cache.has("targetHitRate") ? new Goal.HitRate(cache.number("targetHitRate", 0, 1)) : null;
    }

    public static ObjectNode write(Goal goal) {
        if (goal instanceof Goal.Size size) {
            return Json.object().put("bytes", size.bytes());
        }
        return goal instanceof Goal.Budget budget
                ? Json.object().set("budgetUsdPerMonth", Json.number(budget.usdPerMonth()))
                : Json.object().set("targetHitRate", Json.number(((Goal.HitRate) goal).target()));
    }

    static @Nullable CachePolicy readPolicy(Fields policy) {
        if (!policy.has("kind")
                || !policy.oneOf("kind", "linearizable", "eventual", "cache").equals("cache")) {
            policy.refuse(OWN_FIELDS, "needs \"kind\": \"cache\"");
            return policy.has("cache") && policy.flag("cache") ? new CachePolicy.Copies() : null;
        }
        policy.refuse(FOREIGN_FIELDS, "is not for a cache bucket, which has no replicas");
        if (policy.has("tolerate") && policy.integer("tolerate", 0, Layout.MAX_SITES) > 0) {
            throw policy.invalid("tolerate", "must be 0 in a cache bucket, which may lose any object");
        } else if (policy.has("cache") && !policy.flag("cache")) {
            throw policy.invalid("cache", "cannot be false in a cache bucket");
        }
        return new CachePolicy.Volatile(
                checked(policy, "origin", OriginUrl::parse, ""),
                policy.has("ttlSeconds") ? policy.wholeNumber("ttlSeconds", 1, Lifetimes.MAX_SECONDS) : null,
                checked(policy, "spillTo", Bucket::requireValidName, "names no bucket: "),
                policy.has("missUsdPerGb") ? policy.number("missUsdPerGb", 0, TopologyJson.MAX_USD_PER_GB) : null);
    }

    static void write(ObjectNode policy, CachePolicy cache) {
        if (!(cache instanceof CachePolicy.Volatile own)) {
            policy.put("cache", true);
            return;
        }
        policy.put("kind", "cache");
        Optional.ofNullable(own.origin()).ifPresent(origin -> policy.put("origin", origin));
        Optional.ofNullable(own.ttlSeconds()).ifPresent(seconds -> policy.put("ttlSeconds", seconds));
        Optional.ofNullable(own.spillTo()).ifPresent(bucket -> policy.put("spillTo", bucket));
        Optional.ofNullable(own.missUsdPerGb()).ifPresent(price -> policy.set("missUsdPerGb", Json.number(price)));
    }

    private static @Nullable String checked(Fields policy, String name, Consumer<String> check, String preface) {
        if (!policy.has(name)) {
            return null;
        }
        String text = policy.text(name);
        try {
            check.accept(text);
        } catch (InvalidInputException invalid) {
            throw policy.invalid(name, preface + invalid.getMessage());
        }
        return text;
    }
}
