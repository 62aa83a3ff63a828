package farthing.http.metrics;

import static java.util.Objects.requireNonNull;

import farthing.http.wire.ErrorCode;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Counts one server's data requests, from any thread. */
public final class RequestMetrics {
    private static final Duration[] HISTOGRAM_BOUNDS = IntStream.of(2, 10, 25, 50, 100, 200, 400, 800, 2_000, 8_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** What requests are counted by. */
    public enum Operation {
        GET,
        HEAD,
        PUT,
        POST,
        DELETE,
        LIST,
        OTHER;

        public static Operation of(String method, boolean onObject) {
            return switch (method) {
                case "GET" -> onObject ? GET : LIST;
                case "HEAD" -> onObject ? HEAD : OTHER;
                case "PUT" -> onObject ? PUT : OTHER;
                case "POST" -> POST;
                case "DELETE" -> onObject ? DELETE : OTHER;
                default -> OTHER;
            };
        }
    }

    private record Meters(Timer time, Counter rounds, Counter bytes) {}

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<Operation, Meters> byOperation = new EnumMap<>(Operation.class);
    private final Counter quorumFailures = counter("quorum_failures", "Requests that too few replicas answered")
            .register(registry);
    private final Counter cacheHits =
            counter("cache_hits", "Reads that the site cache served").register(registry);
    private final Counter cacheMisses =
            counter("cache_misses", "Reads that it could not serve").register(registry);

    public RequestMetrics(Supplier<Number> inProgress, Supplier<Number> limit) {
        for (Operation operation : Operation.values()) {
            String label = operation.name().toLowerCase(Locale.ROOT);
            byOperation.put(
                    operation,
                    new Meters(
                            Timer.builder("farthing_request")
                                    .description("The time until an answer begins")
                                    .tag("operation", label)
                                    .serviceLevelObjectives(HISTOGRAM_BOUNDS)
                                    .register(registry),
                            counter("rounds", "Round trips to other sites that requests waited for")
                                    .tag("operation", label)
                                    .register(registry),
                            counter(
                                            "client_bytes",
                                            "The declared bodies of requests that succeeded, and of their answers")
                                    .tag("operation", label)
                                    .register(registry)));
        }
        Gauge.builder("farthing_requests_in_progress", inProgress)
                .description("Admitted and not yet answered")
                .register(registry);
        Gauge.builder("farthing_request_limit", limit)
                .description("How many may be in progress now")
                .register(registry);
        new JvmMemoryMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
    }

    public void answered(Operation operation, long nanos, int rounds, long bytes) {
        Meters meters = requireNonNull(byOperation.get(operation));
        meters.time().record(nanos, TimeUnit.NANOSECONDS);
        meters.rounds().increment(rounds);
        meters.bytes().increment((double) bytes);
    }

    public void failed(ErrorCode code) {
        counter("errors", "Requests answered with an error")
                .tags("code", code.text(), "status", Integer.toString(code.status()))
                .register(registry)
                .increment();
    }

    public void saw(Outcome<?> outcome) {
        if (outcome instanceof Outcome.Failed<?> failed && failed.failure() == Failure.NO_QUORUM) {
            quorumFailures.increment();
        } else if (outcome instanceof Outcome.Done<?> done
                && done.value() instanceof Found found
                && found.cacheUse() != Found.CacheUse.NONE) {
            (found.cacheUse() == Found.CacheUse.HIT ? cacheHits : cacheMisses).increment();
        }
    }

    public String text() {
        return registry.scrape();
    }

    static Counter.Builder counter(String name, String description) {
        return Counter.builder("farthing_" + name).description(description);
    }
}
