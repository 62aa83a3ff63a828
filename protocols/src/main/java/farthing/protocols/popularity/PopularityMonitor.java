package farthing.protocols.popularity;

import farthing.protocols.policy.EventualSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts one site's reads by label, and says how its popular sets should change. Times start at zero or later. */
public final class PopularityMonitor {
    /** For all of a site's buckets together. A label takes its length and four bytes. */
    public static final int MAX_POPULAR_BYTES = 2 << 20;

    /** Keeps one round's changes within a journal entry. */
    public static final int MAX_TURNOVER_BYTES = 128 << 10;

    private static final int MAX_CANDIDATES = 32_768;

    private record Counted(Label label, int reads) {}

    /** What is kept for one bucket. */
    private static final class Watch {
        final long since;
        final Set<Label> candidates = new HashSet<>();
        LabelSet popular = LabelSet.EMPTY;
        List<EventualSettings.Attribute> attributes = List.of();
        long recountAt;

        Watch(long since) {
            this.since = since;
        }
    }

    private final WindowCounters counters = new WindowCounters();
    private final Map<Long, Watch> watches = new HashMap<>();
    private int candidates;

    public void read(long bucket, List<EventualSettings.Attribute> attributes, Label label, int reads, long now) {
        EventualSettings.Attribute attribute = attributeOf(label, attributes);
        if (attribute == null) {
            return;
        }
        Watch watch = watches.computeIfAbsent(bucket, id -> new Watch(now));
        int count = counters.add(hash(bucket, attribute, label), reads, attribute.windowMillis(), now);
        if (count >= attribute.threshold()
                && candidates < MAX_CANDIDATES
                && !watch.popular.contains(label)
                && watch.candidates.add(label)) {
            candidates++;
        }
    }

    /**
     * What should change in a popular set. A proposal that is not taken up is made again.
     *
     * @param roomBytes for the set; beyond it, the labels with the most reads stay
     * @param turnoverBytes for the result; the rest waits for the next review
     */
    public Turnover review(
            long bucket,
            List<EventualSettings.Attribute> attributes,
            LabelSet popular,
            int roomBytes,
            int turnoverBytes,
            long now) {
        Watch watch = watches.computeIfAbsent(bucket, id -> new Watch(now));
        watch.popular = popular;
        candidates -= watch.candidates.size();
        List<Counted> rising = standing(
                bucket,
                attributes,
                watch.candidates.stream().filter(label -> !popular.contains(label)),
                now,
                Long.MIN_VALUE);
        List<Label> falling = new ArrayList<>();
        long wanted = popular.footprint()
                + rising.stream().mapToLong(each -> each.label().footprint()).sum();
        if (now >= watch.recountAt || wanted > roomBytes || !attributes.equals(watch.attributes)) {
            List<Label> present = popular.toList();
            List<Counted> staying = standing(bucket, attributes, present.stream(), now, watch.since);
            Set<Label> kept = new HashSet<>(within(roomBytes, mostReadFirst(staying, rising)));
            present.stream().filter(label -> !kept.contains(label)).forEach(falling::add);
            rising = rising.stream().filter(each -> kept.contains(each.label())).toList();
            watch.attributes = attributes;
            watch.recountAt = falling.isEmpty() ? nextSlice(attributes, now) : now;
        }
        watch.candidates.clear();
        rising.forEach(each -> watch.candidates.add(each.label()));
        candidates += watch.candidates.size();

        List<Label> removed = within(turnoverBytes, falling);
        int left = removed.size() < falling.size()
                ? 0
                : turnoverBytes - removed.stream().mapToInt(Label::footprint).sum();
        return new Turnover(within(left, mostReadFirst(List.of(), rising)), removed);
    }

    public void forget(Predicate<Long> isDeleted) {
        watches.keySet().removeIf(isDeleted);
        candidates = watches.values().stream()
                .mapToInt(watch -> watch.candidates.size())
                .sum();
    }

    /** A monitor that has taken over lacks the earlier counts, so it drops nothing until it has seen a whole window. */
    private List<Counted> standing(
            long bucket,
            List<EventualSettings.Attribute> attributes,
            Stream<Label> labels,
            long now,
            long trustedSince) {
        List<Counted> standing = new ArrayList<>();
        labels.sorted().forEach(label -> {
            EventualSettings.Attribute attribute = attributeOf(label, attributes);
            if (attribute != null) {
                int reads = counters.count(hash(bucket, attribute, label), attribute.windowMillis(), now);
                if (reads >= attribute.threshold() || now < trustedSince + attribute.windowMillis()) {
                    standing.add(new Counted(label, reads));
                }
            }
        });
        return standing;
    }

    /** A tie goes to the label that is there already. */
    private static List<Label> mostReadFirst(List<Counted> staying, List<Counted> rising) {
        return Stream.concat(staying.stream(), rising.stream())
                .sorted(Comparator.comparingInt(Counted::reads).reversed())
                .map(Counted::label)
                .toList();
    }

    private static List<Label> within(int bytes, List<Label> labels) {
        int count = 0;
        for (int left = bytes; count < labels.size() && labels.get(count).footprint() <= left; count++) {
            left -= labels.get(count).footprint();
        }
        return labels.subList(0, count);
    }

    /** Counts fall only when a window slides. */
    private static long nextSlice(List<EventualSettings.Attribute> attributes, long now) {
        return attributes.stream()
                .mapToLong(attribute -> WindowCounters.sliceMillis(attribute.windowMillis()))
                .map(slice -> (now / slice + 1) * slice)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    private static EventualSettings.@Nullable Attribute attributeOf(
            Label label, List<EventualSettings.Attribute> attributes) {
        String name = label.attribute();
        return attributes.stream()
                .filter(attribute -> attribute.name().equals(name))
                .findFirst()
                .orElse(null);
    }

    /** FNV-1a, stirred so that every bit counts. Another window is another counter, since its slices differ. */
    private static long hash(long bucket, EventualSettings.Attribute attribute, Label label) {
        long hash = new SplittableRandom(bucket << 32 | attribute.windowSeconds()).nextLong();
        for (byte next : label.bytes().array()) {
            hash = (hash ^ (next & 0xFF)) * 0x100000001B3L;
        }
        return new SplittableRandom(hash).nextLong();
    }
}
