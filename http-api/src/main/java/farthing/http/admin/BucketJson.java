package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.json.LayoutJson;
import farthing.json.PlanJson;
import farthing.json.PolicyJson;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Group;
import farthing.protocols.node.NodeId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.util.List;

/** A bucket and its groups, as the admin routes show them. */
final class BucketJson {
    private BucketJson() {}

    static ObjectNode write(Bucket bucket) {
        ObjectNode json = Json.object().put("name", bucket.name());
        json.set("policy", PolicyJson.write(bucket.policy()));
        json.set(
                "layout",
                bucket.policy().isVolatile()
                        ? json.nullNode()
                        : LayoutJson.write(bucket.plan().layout()));
        json.put("epoch", bucket.epoch()).put("moving", bucket.isMoving());
        json.set("overrides", PolicyJson.writeOverrides(bucket.overrides()));
        json.set("predicted", PlanJson.writePrediction(bucket.plan().prediction()));
        ArrayNode decisions = json.putArray("decisions");
        bucket.steering().decisions().forEach(decision -> decisions.add(DecisionJson.write(decision)));
        if (bucket.policy().eventual() != null) {
            json.set("extraReplicas", Json.number(bucket.extraReplicas()));
        }
        if (bucket.policy().tuner() != null) {
            ArrayNode steps = json.putObject("tuner").putArray("decisions");
            bucket.tuned().steps().forEach(step -> steps.add(TuningStepJson.write(step)));
        }
        if (bucket.isMoving()) {
            List<Group> groups = bucket.groups();
            json.putObject("progress")
                    .put("groups", groups.size())
                    .put("groupsDone", groups.stream().filter(Group::isSettled).count())
                    .put("keys", groups.stream().mapToLong(BucketJson::keys).sum())
                    .put(
                            "keysSwept",
                            groups.stream().mapToLong(BucketJson::keysSwept).sum());
        }
        return json;
    }

    static ObjectNode writeGroups(Bucket bucket) {
        ObjectNode json = Json.object();
        ArrayNode groups = json.putArray("groups");
        for (Group group : bucket.groups()) {
            View view = group.state().view();
            ObjectNode entry = Json.object().put("index", groups.size()).put("epoch", view.epoch());
            entry.put("state", stateOf(view));
            view.placements().forEach(placement -> entry.setAll(write(placement)));
            NodeId manager = group.state().manager();
            entry.set("manager", manager == null ? entry.nullNode() : entry.textNode(manager.toString()));
            if (view instanceof View.Moving moving) {
                entry.set("from", write(moving.from()));
                entry.putObject("progress").put("keys", keys(group)).put("keysSwept", keysSwept(group));
            }
            groups.add(entry);
        }
        return json;
    }

    private static ObjectNode write(Placement placement) {
        ObjectNode json = Json.object();
        json.set("layout", LayoutJson.write(placement.layout()));
        json.set(
                "nodes",
                Json.array(placement.nodes().stream().map(NodeId::toString).toList()));
        return json;
    }

    private static String stateOf(View view) {
        if (view instanceof View.Stable) {
            return "stable";
        }
        return view instanceof View.Moving ? "moving" : "closed";
    }

    /** The count of stored keys is an estimate, which the sweep may overtake. */
    private static long keys(Group group) {
        return Math.max(group.state().progress().storedKeys(), keysSwept(group));
    }

    private static long keysSwept(Group group) {
        return group.state().progress().sweptKeys();
    }
}
