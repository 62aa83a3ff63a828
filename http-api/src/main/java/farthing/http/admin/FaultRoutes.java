package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.actors.api.AdminService;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.protocols.link.FaultRule;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** The rules that disturb what this process sends. */
final class FaultRoutes {
    private static final int MAX_BODY_BYTES = 256 << 10;

    private final AdminService admin;

    FaultRoutes(AdminService admin) {
        this.admin = admin;
    }

    Response show() {
        requireAllowed();
        ObjectNode json = Json.object();
        ArrayNode rules = json.putArray("rules");
        for (FaultRule rule : admin.faults()) {
            ObjectNode entry = rules.addObject().put("from", rule.from()).put("to", rule.to());
            entry.set("drop", Json.number(rule.drop()));
            entry.set("duplicate", Json.number(rule.duplicate()));
            entry.put("delayMs", rule.delayMillis());
            if (rule.message() != null) {
                entry.put("message", rule.message());
            }
        }
        return JsonResponses.ok(json);
    }

    CompletionStage<Response> replace(Exchange exchange) {
        requireAllowed();
        return exchange.body(MAX_BODY_BYTES).thenApply(body -> {
            Fields document = Fields.parse(body, "the body").allowOnly("rules");
            List<Fields> rules = document.objects("rules");
            if (rules.size() > FaultRule.MAX_RULES) {
                throw document.invalid("rules", "may list at most " + FaultRule.MAX_RULES);
            }
            admin.setFaults(rules.stream().map(FaultRoutes::read).toList());
            return show();
        });
    }

    Response clear() {
        requireAllowed();
        admin.setFaults(List.of());
        return show();
    }

    private static FaultRule read(Fields rule) {
        rule.allowOnly("from", "to", "drop", "duplicate", "delayMs", "message");
        return new FaultRule(
                rule.has("from") ? rule.text("from") : FaultRule.ANY,
                rule.has("to") ? rule.text("to") : FaultRule.ANY,
                rule.has("drop") ? rule.number("drop", 0, 1) : 0,
                rule.has("duplicate") ? rule.number("duplicate", 0, 1) : 0,
                rule.has("delayMs") ? Math.round(rule.number("delayMs", 0, (double) FaultRule.MAX_DELAY_MILLIS)) : 0,
                rule.has("message") ? rule.text("message") : null);
    }

    private void requireAllowed() {
        if (!admin.allowsFaults()) {
            throw new HttpException(ErrorCode.ACCESS_DENIED, "this node was started without --allow-faults");
        }
    }
}
