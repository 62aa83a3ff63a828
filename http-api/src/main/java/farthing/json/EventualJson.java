package farthing.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.popularity.Label;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A policy's kind, and the fields of an eventual bucket. */
final class EventualJson {
    private static final List<String> OWN_FIELDS =
            List.of("attributes", "popularity", "extraReplicas", "budgetUsdPerMonth", "idleSeconds");
    private static final List<String> FOREIGN_FIELDS = List.of("workload", "layout", "overrides", "autopilot", "tuner");
    private static final int MAX_ATTRIBUTES = 8;
    private static final int MAX_SECONDS = 10 * 365 * 24 * 3600;
    private static final int MAX_THRESHOLD = 65_535;
    private static final double MAX_BUDGET_USD = 1e12;

    private EventualJson() {}

    /** Null for the other kinds. */
    static @Nullable EventualSettings read(Fields policy) {
        if (!policy.has("kind") || !policy.text("kind").equals("eventual")) {
            policy.refuse(OWN_FIELDS, "needs \"kind\": \"eventual\"");
            return null;
        }
        policy.refuse(
                FOREIGN_FIELDS,
                "is for linearizable buckets; an eventual one has copies where attributes and reads put them");
        if (policy.has("objective")
                && !policy.oneOf("objective", "cost", "throughput").equals("cost")) {
            throw policy.invalid("objective", "must be cost in an eventual bucket, which has no quorums to tune");
        }
        if (policy.has("slo")) {
            policy.object("slo")
                    .refuse(
                            List.of("getMs", "putMs", "putMeanMs"),
                            "cannot be promised in an eventual bucket; use slo.getMeanMs");
        }
        boolean steered = policy.has("budgetUsdPerMonth")
                || (policy.has("slo") && policy.object("slo").has("getMeanMs"));
        if (steered && policy.has("extraReplicas")) {
            throw policy.invalid(
                    "extraReplicas", "is steered where there is slo.getMeanMs or budgetUsdPerMonth; give it or them");
        }
        return new EventualSettings(
                readAttributes(policy),
                policy.has("extraReplicas") ? policy.number("extraReplicas", 0, 1) : null,
                policy.has("budgetUsdPerMonth") ? policy.number("budgetUsdPerMonth", 0, MAX_BUDGET_USD) : null,
                policy.has("idleSeconds")
                        ? policy.integer("idleSeconds", 1, MAX_SECONDS)
                        : EventualSettings.DEFAULT_IDLE_SECONDS);
    }

    static void write(ObjectNode policy, EventualSettings settings) {
        policy.put("kind", "eventual");
        List<EventualSettings.Attribute> attributes = settings.attributes();
        if (!attributes.isEmpty()) {
            policy.set(
                    "attributes",
                    Json.array(attributes.stream()
                            .map(EventualSettings.Attribute::name)
                            .toList()));
            EventualSettings.Attribute first = attributes.get(0);
            ObjectNode popularity = write(policy.putObject("popularity"), first);
            attributes.stream()
                    .filter(other ->
                            other.windowSeconds() != first.windowSeconds() || other.threshold() != first.threshold())
                    .forEach(other ->
                            write(popularity.withObjectProperty("byAttribute").putObject(other.name()), other));
        }
        if (settings.extraReplicas() != null) {
            policy.set("extraReplicas", Json.number(settings.extraReplicas()));
        }
        if (settings.budgetUsdPerMonth() != null) {
            policy.set("budgetUsdPerMonth", Json.number(settings.budgetUsdPerMonth()));
        }
        if (settings.idleSeconds() != EventualSettings.DEFAULT_IDLE_SECONDS) {
            policy.put("idleSeconds", settings.idleSeconds());
        }
    }

    private static ObjectNode write(ObjectNode json, EventualSettings.Attribute attribute) {
        return json.put("windowSeconds", attribute.windowSeconds()).put("threshold", attribute.threshold());
    }

    private static List<EventualSettings.Attribute> readAttributes(Fields policy) {
        Fields popularity = objectOrEmpty(policy, "popularity").allowOnly("windowSeconds", "threshold", "byAttribute");
        EventualSettings.Attribute common = read(popularity, "", EventualSettings.Attribute.usual(""));
        Map<String, EventualSettings.Attribute> attributes = new LinkedHashMap<>();
        for (String given : policy.has("attributes") ? policy.texts("attributes") : List.<String>of()) {
            String name = Label.attributeNamed(given);
            if (!Label.isAttributeName(name)) {
                throw policy.invalid(
                        "attributes",
                        "has " + Fields.quote(given) + ", which is no name of user metadata of up to 64 characters");
            }
            if (attributes.put(name, new EventualSettings.Attribute(name, common.windowSeconds(), common.threshold()))
                    != null) {
                throw policy.invalid("attributes", "names " + Fields.quote(name) + " twice");
            }
        }
        if (attributes.size() > MAX_ATTRIBUTES) {
            throw policy.invalid("attributes", "may have at most " + MAX_ATTRIBUTES + " names");
        }
        Fields own = objectOrEmpty(popularity, "byAttribute");
        for (String given : own.names()) {
            if (!attributes.containsKey(Label.attributeNamed(given))) {
                throw own.invalid(given, "is not among the attributes");
            }
            attributes.put(
                    Label.attributeNamed(given),
                    read(
                            own.object(given).allowOnly("windowSeconds", "threshold"),
                            Label.attributeNamed(given),
                            common));
        }
        return List.copyOf(attributes.values());
    }

    private static EventualSettings.Attribute read(Fields fields, String name, EventualSettings.Attribute otherwise) {
        return new EventualSettings.Attribute(
                name,
                fields.has("windowSeconds")
                        ? fields.integer("windowSeconds", 1, MAX_SECONDS)
                        : otherwise.windowSeconds(),
                fields.has("threshold") ? fields.integer("threshold", 1, MAX_THRESHOLD) : otherwise.threshold());
    }

    private static Fields objectOrEmpty(Fields parent, String name) {
        return parent.has(name) ? parent.object(name) : Fields.of(Json.object(), name);
    }
}
