package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.directory.TuningStep;
import java.time.Instant;
import java.util.Locale;

/** A decision of the tuner, with its reason in words. */
final class TuningStepJson {
    private TuningStepJson() {}

    static ObjectNode write(TuningStep step) {
        ObjectNode json = Json.object()
                .put("time", Instant.ofEpochMilli(step.atMillis()).toString())
                .put("action", Json.name(step.action()))
                .put("reason", (step.afterShift() ? "the workload has changed; " : "") + reason(step))
                .put("added", step.keys().added())
                .put("changed", step.keys().changed())
                .put("removed", step.keys().removed());
        json.putObject("tail")
                .put("read", step.tail().read())
                .put("write", step.tail().write());
        return json.put("requestShare", step.share())
                .put("writeShare", step.writeShare())
                .put("requestsPerSecond", step.requestsPerSecond())
                .put("gain", step.gain())
                .put("oracle", step.learned() ? "trained" : "analytic");
    }

    private static String reason(TuningStep step) {
        String advice = "the " + (step.learned() ? "trained" : "analytic") + " oracle prefers other quorums for "
                + percent(step.share()) + " of requests, of which " + percent(step.writeShare()) + " are writes";
        Double gain = step.gain();
        String progress = gain == null
                ? "no more hot keys need their own quorums"
                : "the last steps changed throughput by " + signed(gain) + " each";
        return switch (step.action()) {
            case HEAD -> advice + (gain == null ? "" : "; " + progress);
            case TAIL -> progress + "; " + advice;
            case RECOMMENDED -> advice;
            case UNDONE ->
                "after the last change requests took longer, and throughput changed by "
                        + signed(gain == null ? 0 : gain);
            case EXPIRED -> "these keys have had no request for coolRounds rounds";
            case SETTLED -> progress + ", and the tail keeps its quorums";
        };
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.0f%%", 100 * share);
    }

    private static String signed(double gain) {
        return String.format(Locale.ROOT, "%+.1f%%", 100 * gain);
    }
}
