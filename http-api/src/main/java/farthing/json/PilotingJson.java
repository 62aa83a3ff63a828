package farthing.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Workload;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.function.Function;

/** The autopilot's part of a policy. */
final class PilotingJson {
    private static final long MAX_HORIZON_SECONDS = Duration.ofDays(3_650).toSeconds();
    private static final int MAX_YEAR = 9_999;

    private PilotingJson() {}

    static Piloting read(Fields fields, Function<Fields, Workload> workloads) {
        fields.allowOnly("mode", "horizonSeconds", "forecast");
        Piloting.Forecast forecast = null;
        if (fields.has("forecast")) {
            Fields given = fields.object("forecast").allowOnly("start", "workload");
            forecast = new Piloting.Forecast(readStart(given), workloads.apply(given.object("workload")));
        }
        return new Piloting(
                readMode(fields),
                fields.has("horizonSeconds")
                        ? fields.wholeNumber("horizonSeconds", 1, MAX_HORIZON_SECONDS)
                        : Piloting.DEFAULT.horizonSeconds(),
                forecast);
    }

    static Piloting.Mode readMode(Fields fields) {
        return fields.has("mode") ? fields.choice("mode", Piloting.Mode.class) : Piloting.Mode.ON;
    }

    static ObjectNode write(Piloting piloting, Function<Workload, ObjectNode> workloads) {
        ObjectNode json =
                Json.object().put("mode", Json.name(piloting.mode())).put("horizonSeconds", piloting.horizonSeconds());
        Piloting.Forecast forecast = piloting.forecast();
        if (forecast != null) {
            json.putObject("forecast")
                    .put("start", Instant.ofEpochMilli(forecast.startMillis()).toString())
                    .set("workload", workloads.apply(forecast.workload()));
        }
        return json;
    }

    private static long readStart(Fields forecast) {
        String complaint = "must be a time with its zone, such as 2030-01-31T18:00:00Z, but is "
                + Fields.quote(forecast.text("start"));
        try {
            OffsetDateTime start = OffsetDateTime.parse(forecast.text("start"));
            if (start.getYear() < 1 || start.getYear() > MAX_YEAR) {
                throw forecast.invalid("start", complaint);
            }
            return start.toInstant().toEpochMilli();
        } catch (DateTimeParseException malformed) {
            throw forecast.invalid("start", complaint);
        }
    }
}
