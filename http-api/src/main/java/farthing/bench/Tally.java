package farthing.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.history.Operation.Kind;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The figures of one timed phase. Any thread may add to it. */
final class Tally {
    /** A request sent this long after it was due is late. Timers and short pauses stay below it. */
    static final Duration LATE = Duration.ofMillis(50);

    private final Map<String, Map<Kind, Latencies>> sites = new LinkedHashMap<>();
    private final Map<Kind, Latencies> total = new EnumMap<>(Kind.class);
    private final Map<String, ObjectNode> errors = new TreeMap<>();
    private long requests;
    private long failed;
    private long late;
    private long longestDelayNanos;

    Tally(List<Endpoint> endpoints) {
        endpoints.forEach(endpoint -> sites.put(endpoint.site(), new EnumMap<>(Kind.class)));
    }

    /** Both times count from when the request was due: until it was sent, and until it ended. */
    synchronized void add(String site, Kind kind, Result result, long delayNanos, long latencyNanos) {
        requireNonNull(sites.get(site))
                .computeIfAbsent(kind, first -> new Latencies())
                .add(result, latencyNanos);
        total.computeIfAbsent(kind, first -> new Latencies()).add(result, latencyNanos);
        requests++;
        late += delayNanos > LATE.toNanos() ? 1 : 0;
        longestDelayNanos = Math.max(longestDelayNanos, delayNanos);
        if (result instanceof Result.Failed failure) {
            failed++;
            ObjectNode error = errors.computeIfAbsent(
                    failure.kind(), first -> Json.object().put("example", failure.detail()));
            error.put("requests", error.path("requests").asLong() + 1);
        }
    }

    synchronized long requests() {
        return requests;
    }

    synchronized long failed() {
        return failed;
    }

    synchronized long late() {
        return late;
    }

    synchronized Duration longestDelay() {
        return Duration.ofNanos(longestDelayNanos);
    }

    synchronized void writeTo(ObjectNode report) {
        ObjectNode bySite = report.putObject("sites");
        sites.forEach((site, kinds) -> bySite.set(site, toJson(kinds)));
        report.set("total", toJson(total));
        report.putObject("errors").setAll(errors);
    }

    private static ObjectNode toJson(Map<Kind, Latencies> kinds) {
        ObjectNode json = Json.object();
        for (Kind kind : List.of(Kind.GET, Kind.PUT)) {
            Latencies latencies = kinds.get(kind);
            if (latencies != null) {
                json.set(Json.name(kind), latencies.toJson());
            }
        }
        return json;
    }
}
