package farthing.protocols.replay;

import farthing.protocols.data.Key;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Made-up traces of two kinds of application. Their shapes follow the figures that Yoon gives for his YouTube and Yelp
 * data; no request in them is real.
 */
public final class Synthetic {
    /** The kinds. */
    public enum Sharing {
        /** Most readers come for a topic, and topics are regional. */
        PUBLIC,
        /** Readers are the author's friends, who mostly live at the same site. */
        PRIVATE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final int OBJECTS_PER_USER = 10;
    private static final int OBJECTS_PER_TOPIC = 100;
    private static final int PRIVATE_TOPICS = 50;
    private static final double PUBLIC_READS_PER_OBJECT = 2.1;
    private static final double READS_BY_TOPIC = 0.63;
    private static final double GLOBAL_TOPICS = 0.1;
    private static final double LOCAL_TOPIC_CHANCE = 0.5;
    private static final double FRIENDS_PER_USER = 7.5;
    private static final double NEARBY_FRIENDS = 0.85;
    private static final double FRIEND_READS_CHANCE = 0.6;
    private static final double MEDIAN_BYTES = 50_000;
    private static final long MAX_BYTES = 1 << 20;

    /** Of the trace's length. */
    private static final double MEAN_READ_DELAY = 0.03;

    private final Topology topology;
    private final List<String> sites;
    private final SplittableRandom random;
    private final int objects;
    private final long millis;
    private final List<String> homes;
    private final List<TraceRow> trace = new ArrayList<>();

    private Synthetic(Topology topology, long seed, int objects, Duration length) {
        this.topology = topology;
        this.sites = topology.siteNames();
        this.random = new SplittableRandom(seed);
        this.objects = objects;
        this.millis = length.toMillis();
        this.homes = Stream.generate(() -> pick(sites))
                .limit(1 + objects / OBJECTS_PER_USER)
                .toList();
    }

    /** In order of time. The same arguments give the same trace. */
    public static List<TraceRow> trace(Sharing sharing, Topology topology, long seed, int objects, Duration length) {
        Synthetic generator = new Synthetic(topology, seed, objects, length);
        if (sharing == Sharing.PUBLIC) {
            generator.sharePublicly();
        } else {
            generator.sharePrivately();
        }
        generator.trace.sort(Comparator.comparingLong(TraceRow::millis));
        return generator.trace;
    }

    private void sharePublicly() {
        List<List<String>> regions = Stream.generate(
                        () -> random.nextDouble() < GLOBAL_TOPICS ? sites : around(pick(sites)))
                .limit(1 + objects / OBJECTS_PER_TOPIC)
                .toList();
        List<List<String>> followers = homes.stream().map(this::around).toList();
        for (int object = 0; object < objects; object++) {
            int user = rank(homes.size());
            List<Integer> local = IntStream.range(0, regions.size())
                    .filter(each -> regions.get(each).contains(homes.get(user)))
                    .boxed()
                    .toList();
            int topic = !local.isEmpty() && random.nextDouble() < LOCAL_TOPIC_CHANCE
                    ? local.get(rank(local.size()))
                    : rank(regions.size());
            TraceRow put = put(object, user, topic);
            while (random.nextDouble() < PUBLIC_READS_PER_OBJECT / (1 + PUBLIC_READS_PER_OBJECT)) {
                get(put, pick(random.nextDouble() < READS_BY_TOPIC ? regions.get(topic) : followers.get(user)));
            }
        }
    }

    private void sharePrivately() {
        Map<String, List<Integer>> residents =
                IntStream.range(0, homes.size()).boxed().collect(Collectors.groupingBy(homes::get));
        List<List<Integer>> friends = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(homes.size())
                .toList();
        for (int edge = 0; edge < homes.size() * FRIENDS_PER_USER / 2; edge++) {
            int first = random.nextInt(homes.size());
            String site = random.nextDouble() < NEARBY_FRIENDS ? homes.get(first) : near(homes.get(first));
            int second = pick(residents.getOrDefault(site, List.of(first)));
            friends.get(first).add(second);
            friends.get(second).add(first);
        }
        for (int object = 0; object < objects; object++) {
            int user = rank(homes.size());
            TraceRow put = put(object, user, rank(PRIVATE_TOPICS));
            for (int friend : friends.get(user)) {
                if (random.nextDouble() < FRIEND_READS_CHANCE) {
                    get(put, homes.get(friend));
                }
            }
        }
    }

    private TraceRow put(int object, int user, int topic) {
        long size = Math.min(MAX_BYTES, Math.round(MEDIAN_BYTES * StrictMath.exp(0.7 * random.nextGaussian())));
        TraceRow put = new TraceRow(
                random.nextLong(millis),
                homes.get(user),
                TraceRow.Kind.PUT,
                Key.of("synthetic/" + object),
                size,
                Map.of("user", "u" + user, "topic", "t" + topic));
        trace.add(put);
        return put;
    }

    private void get(TraceRow put, String site) {
        long at = put.millis() + 1 + Math.round(millis * MEAN_READ_DELAY * random.nextExponential());
        if (at < millis) {
            trace.add(new TraceRow(at, site, TraceRow.Kind.GET, put.key(), put.size(), Map.of()));
        }
    }

    /** A site, and up to two others. */
    private List<String> around(String site) {
        return Stream.concat(Stream.of(site), Stream.generate(() -> near(site)).limit(random.nextInt(3)))
                .toList();
    }

    /** Another site, with a chance that falls with its rank by distance. */
    private String near(String site) {
        List<String> others = sites.stream()
                .filter(other -> !other.equals(site))
                .sorted(Comparator.comparingDouble(other -> topology.roundTripMs(site, other)))
                .toList();
        return others.isEmpty() ? site : others.get(rank(others.size()));
    }

    /** From 0, by Zipf's law. */
    private int rank(int count) {
        return Math.min(count, (int) StrictMath.pow(count + 1, random.nextDouble())) - 1;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
