package farthing.protocols.ring;

import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** The launches under way. One that fails or hangs is stopped, since it may have got half-way, and tried again later. */
final class Fleet {
    private static final long FIRST_BACKOFF_MILLIS = 1_000;
    private static final long MAX_BACKOFF_MILLIS = 120_000;

    private final Coordinator.Effects effects;
    private final RandomGenerator random;
    private final Map<NodeId, Long> deadlines = new TreeMap<>();

    private long backoffMillis;
    private long pausedUntil = Long.MIN_VALUE;

    Fleet(Coordinator.Effects effects, RandomGenerator random) {
        this.effects = effects;
        this.random = random;
    }

    int launching() {
        return deadlines.size();
    }

    /** After a failure it tries one at a time. */
    void launchUpTo(int wanted, long now) {
        deadlines.entrySet().stream()
                .filter(launch -> now >= launch.getValue())
                .map(Map.Entry::getKey)
                .toList()
                .forEach(node -> failed(node, "it did not join in time", now));
        Optional<Duration> patience = effects.launchPatience();
        while (patience.isPresent()
                && now >= pausedUntil
                && deadlines.size() < (backoffMillis == 0 ? wanted : Math.min(1, wanted))) {
            NodeId node = new NodeId(random.nextLong());
            deadlines.put(node, now + patience.get().toMillis());
            effects.launch(node);
        }
    }

    void arrived(NodeId node) {
        if (deadlines.remove(node) != null) {
            backoffMillis = 0;
        }
    }

    void failed(NodeId node, String reason, long now) {
        if (deadlines.remove(node) != null) {
            backoffMillis = Math.min(MAX_BACKOFF_MILLIS, Math.max(FIRST_BACKOFF_MILLIS, 2 * backoffMillis));
            pausedUntil = now + backoffMillis;
            effects.gaveUp(node, reason, Duration.ofMillis(backoffMillis));
            effects.stop(node);
        }
    }

    /** For a coordinator that is ending, since its successor will not know of them. */
    void abandon() {
        deadlines.keySet().forEach(effects::stop);
        deadlines.clear();
    }
}
