package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.json.LayoutJson;
import farthing.json.PolicyJson;
import farthing.protocols.directory.Decision;
import farthing.protocols.planner.CostModel;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** A decision of the autopilot, with its reason in words. */
final class DecisionJson {
    private DecisionJson() {}

    static ObjectNode write(Decision decision) {
        ObjectNode json = Json.object()
                .put("time", Instant.ofEpochMilli(decision.atMillis()).toString())
                .put("action", Json.name(decision.action()))
                .put(
                        "cause",
                        decision.cause() == Decision.Cause.MISSED_TARGET ? "missedTarget" : Json.name(decision.cause()))
                .put("reason", cause(decision) + "; " + consequence(decision));
        json.set("layout", LayoutJson.write(decision.layout()));
        json.set("workload", PolicyJson.writeWorkload(decision.workload()));
        return json.put("usdPerMonthBefore", decision.usdPerMonthBefore())
                .put("usdPerMonthAfter", decision.usdPerMonthAfter())
                .put("moveUsd", decision.moveUsd());
    }

    private static String cause(Decision decision) {
        String where = decision.missedAt() == null ? "on average" : "at " + decision.missedAt();
        return switch (decision.cause()) {
            case WORKLOAD -> "the plan does not suit the measured workload";
            case PRICES -> "prices have changed";
            case LATENCY -> "round trips have changed";
            case MISSED_TARGET -> "a latency target is missed " + where;
            case FORECAST ->
                "the forecast workload is near"
                        + (decision.missedAt() == null ? "" : ", and would miss a latency target " + where);
        };
    }

    private static String consequence(Decision decision) {
        if (decision.action() == Decision.Action.STUCK) {
            return "no layout on the sites that are up would meet it";
        }
        double saving = decision.usdPerMonthBefore() - decision.usdPerMonthAfter();
        if (saving <= 0) {
            return "this is the cheapest plan that meets the targets";
        }
        String saves =
                String.format(Locale.ROOT, "this plan saves %.0f%%", 100 * saving / decision.usdPerMonthBefore());
        if (decision.moveUsd() == 0) {
            return saves + " with nothing to copy";
        }
        Duration payback =
                Duration.ofSeconds((long) Math.ceil(decision.moveUsd() / saving * CostModel.SECONDS_PER_MONTH));
        return saves
                + (decision.action() == Decision.Action.DECLINED
                        ? ", but would repay its move only after the horizon, in "
                        : " and repays its move in ")
                + words(payback);
    }

    private static String words(Duration time) {
        if (time.toDays() >= 2) {
            return time.toDays() + " days";
        }
        return time.toHours() >= 2
                ? time.toHours() + " hours"
                : time.toMinutes() >= 2 ? time.toMinutes() + " minutes" : time.toSeconds() + " s";
    }
}
