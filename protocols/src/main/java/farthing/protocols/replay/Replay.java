package farthing.protocols.replay;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.meter.Spend;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.register.Replicas;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares no replication, each combination of attributes, and full replication on one trace. */
public final class Replay {
    /** With more, only each alone and all together are tried. */
    private static final int MAX_COMBINED_ATTRIBUTES = 4;

    private static final int BISECTIONS = 10;
    private static final int BROADCAST_BYTES = 85;

    /**
     * The bucket and its surroundings.
     *
     * @param localMs what a GET takes without any round trip
     */
    public record Setting(
            Topology topology, Layout layout, EventualSettings eventual, Duration period, double localMs) {}

    /** A chance of extra copies, and what comes of it. */
    public record Point(double extraReplicas, Result result) {}

    /**
     * One choice of attributes.
     *
     * @param matched with the fewest extra copies that reach the report's latency
     */
    public record Strategy(List<String> attributes, Point plain, Point matched) {}

    /**
     * The comparison.
     *
     * @param strategies the first has no attributes
     * @param unknownGets those of keys that the trace had not written, which count only toward popularity
     */
    public record Report(List<Strategy> strategies, Result full, double matchedMs, long unknownGets) {
        public double costOverhead(Result result) {
            double least = strategies.get(0).plain().result().usd();
            return least == 0 ? 0 : result.usd() / least - 1;
        }

        public double latencyOverhead(Result result) {
            return result.meanGetMs() / full.meanGetMs() - 1;
        }
    }

    private final Setting setting;
    private final List<TraceRow> trace;
    private final Map<String, Foresight> foresights = new LinkedHashMap<>();

    /** The trace must be in order of time, and not empty. */
    public Replay(Setting setting, List<TraceRow> trace) {
        this.setting = setting;
        this.trace = trace;
        setting.eventual()
                .attributes()
                .forEach(attribute -> foresights.put(
                        attribute.name(), new Foresight(setting.topology(), attribute, setting.period(), trace)));
    }

    /** Without a latency to match, it takes that of all attributes together. */
    public Report compare(@Nullable Double latencyMs) {
        double given = Objects.requireNonNullElse(setting.eventual().extraReplicas(), 0.0);
        Map<List<String>, Point> plain = new LinkedHashMap<>();
        combinations().forEach(attributes -> plain.put(attributes, run(attributes, attributes.isEmpty() ? 0 : given)));
        Result full = run(List.of(), 1).result();
        double matchedMs = latencyMs != null
                ? latencyMs
                : plain.values().stream()
                        .mapToDouble(point -> point.result().meanGetMs())
                        .min()
                        .orElseThrow();
        if (matchedMs < full.meanGetMs()) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "no copying reaches a mean of %s ms; full replication takes %.1f ms",
                    matchedMs,
                    full.meanGetMs()));
        }
        List<Strategy> strategies = new ArrayList<>();
        plain.forEach((attributes, point) ->
                strategies.add(new Strategy(attributes, point, match(attributes, point, matchedMs))));
        return new Report(strategies, full, matchedMs, unknownGets());
    }

    /** Each object's extra copies at one chance are among those at any higher, so the latency only falls. */
    private Point match(List<String> attributes, Point plain, double latencyMs) {
        if (plain.result().meanGetMs() <= latencyMs) {
            return plain;
        }
        double tooFew = plain.extraReplicas();
        Point enough = run(attributes, 1);
        for (int step = 0; step < BISECTIONS; step++) {
            Point middle = run(attributes, (tooFew + enough.extraReplicas()) / 2);
            if (middle.result().meanGetMs() <= latencyMs) {
                enough = middle;
            } else {
                tooFew = middle.extraReplicas();
            }
        }
        return enough;
    }

    private Point run(List<String> attributes, double extraReplicas) {
        List<Foresight> used = attributes.stream()
                .map(name -> Objects.requireNonNull(foresights.get(name)))
                .toList();
        long periods = used.isEmpty()
                ? 0
                : trace.get(trace.size() - 1).millis() / setting.period().toMillis();
        Spend sync = Stream.concat(
                        used.stream().map(Foresight::sync),
                        setting.topology().siteNames().stream()
                                .map(site -> Foresight.broadcast(setting.topology(), site, periods * BROADCAST_BYTES)))
                .reduce(Spend.NONE, Spend::plus);
        return new Point(extraReplicas, new Playback(setting).run(trace, used, extraReplicas, sync));
    }

    private List<List<String>> combinations() {
        List<String> names = List.copyOf(foresights.keySet());
        return LongStream.range(0, 1L << names.size())
                .mapToObj(bits ->
                        new Replicas(bits).toList().stream().map(names::get).toList())
                .filter(some ->
                        names.size() <= MAX_COMBINED_ATTRIBUTES || some.size() <= 1 || some.size() == names.size())
                .sorted(Comparator.comparingInt(List::size))
                .toList();
    }

    private long unknownGets() {
        Set<Key> stored = new HashSet<>();
        long unknown = 0;
        for (TraceRow access : trace) {
            switch (access.kind()) {
                case PUT -> stored.add(access.key());
                case GET -> unknown += stored.contains(access.key()) ? 0 : 1;
                case DELETE -> stored.remove(access.key());
            }
        }
        return unknown;
    }
}
