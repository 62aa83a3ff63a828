package farthing.protocols.meter;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.link.Charge;
import farthing.protocols.planner.CostModel;
import farthing.protocols.register.Purpose;
import farthing.protocols.replica.Contents;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.StoreId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts what one node sends and serves, until that is entered in its account. */
public final class Meter {
    /** What a node knows when it makes an entry, beside its counts. */
    public record Reading(
            Catalog catalog,
            Map<StoreId, StoreTotals> stores,
            Map<String, Double> roundTripMs,
            long wallMillis,
            @Nullable Double storageUsdPerGbMonth) {}

    private record Line(Charge charge, String site) {}

    private static final class Counts {
        long requests;
        long bytes;
        final Map<Integer, Long> timings = new HashMap<>();

        Flow over(double seconds) {
            return new Flow(requests, requests / seconds, bytes / seconds, new Timings(timings));
        }
    }

    /** One bucket's requests in the round under way, and the result of the one before. */
    private static final class Round {
        final long began;
        final Activity last;
        final Counts reads = new Counts();
        final Counts writes = new Counts();
        long cachedBytes;

        Round(long began, Activity last) {
            this.began = began;
            this.last = last;
        }
    }

    private final Map<Line, Long> sent = new LinkedHashMap<>();
    private final Map<Long, Long> requests = new HashMap<>();
    private final Map<Long, Round> rounds = new HashMap<>();

    public void sent(Charge charge, String site, long bytes) {
        sent.merge(new Line(charge, site), bytes, Long::sum);
    }

    /** Counts a request. Its time is empty where that depends on its size, or it failed. */
    public void served(long bucket, boolean write, long bytes, OptionalDouble millis, long now) {
        requests.merge(bucket, 1L, Long::sum);
        Counts counts = counts(bucket, write, now);
        counts.requests++;
        counts.bytes += bytes;
        millis.ifPresent(taken -> counts.timings.merge(Timings.stepOf(taken), 1L, Long::sum));
    }

    /** Counts a chunk, whose request is counted by itself. */
    public void streamed(long bucket, boolean write, long bytes, long now) {
        counts(bucket, write, now).bytes += bytes;
    }

    /** Says of bytes read, which are counted like any others, that the site cache supplied them. */
    public void cached(long bucket, long bytes, long now) {
        round(bucket, now).cachedBytes += bytes;
    }

    /** Ends the rounds that are over. To be called about once a second. */
    public void tick(Catalog catalog, long now) {
        if (rounds.isEmpty()) {
            return;
        }
        rounds.keySet().removeIf(catalog.deletedBuckets());
        for (Bucket bucket : catalog.buckets().values()) {
            rounds.computeIfPresent(bucket.id(), (id, round) -> {
                if (now - round.began < bucket.policy().round().toMillis()) {
                    return round;
                }
                double seconds = (now - round.began) / 1_000.0;
                Activity ended = new Activity(
                        round.reads.over(seconds), round.writes.over(seconds), round.cachedBytes / seconds);
                return ended.equals(Activity.NONE) ? null : new Round(now, ended);
            });
        }
    }

    /** The account with all that has been counted since the last entry. The version must be higher than any before. */
    public Account enter(Account before, long version, Reading reading) {
        Topology prices = reading.catalog().topology();
        Map<String, Long> bytesTo = new TreeMap<>(before.bytesTo());
        Map<Long, Map<Purpose, Spend>> spends = new HashMap<>();
        sent.forEach((line, bytes) -> {
            double price = prices.hasSite(before.site()) ? prices.egressUsdPerGb(before.site(), line.site()) : 0;
            bytesTo.merge(line.site(), bytes, Long::sum);
            spends.computeIfAbsent(line.charge().bucket(), bucket -> new TreeMap<>())
                    .merge(
                            line.charge().purpose(),
                            new Spend(bytes, bytes * price / CostModel.BYTES_PER_GB),
                            Spend::plus);
        });
        Map<Long, Map<Integer, Contents>> held = new HashMap<>();
        reading.stores()
                .forEach((store, totals) -> held.computeIfAbsent(store.group().bucket(), bucket -> new TreeMap<>())
                        .merge(store.group().index(), totals.contents(), Contents::withCopy));
        Set<Long> ids = new TreeSet<>(before.buckets().keySet());
        Stream.of(spends, held, requests, rounds).forEach(counted -> ids.addAll(counted.keySet()));
        Map<Long, Usage> buckets = new TreeMap<>();
        for (long id : ids) {
            Usage old = before.usage(id);
            Usage usage = added(
                    old, id, spends.getOrDefault(id, Map.of()), held.getOrDefault(id, Map.of()), reading.wallMillis());
            buckets.put(id, usage.equals(old) ? old : usage.inVersion(version));
        }
        sent.clear();
        requests.clear();
        return new Account(
                before.node(),
                before.site(),
                version,
                before.openedMillis(),
                bytesTo,
                reading.roundTripMs(),
                buckets,
                reading.storageUsdPerGbMonth());
    }

    private Usage added(
            Usage old, long bucket, Map<Purpose, Spend> spent, Map<Integer, Contents> held, long wallMillis) {
        Map<Purpose, Spend> total = new TreeMap<>(old.sent());
        spent.forEach((purpose, spend) -> total.merge(purpose, spend, Spend::plus));
        // A move is paid for once, so it is no part of the monthly rate.
        double usd = spent.getOrDefault(Purpose.CLIENT, Spend.NONE)
                .plus(spent.getOrDefault(Purpose.UPKEEP, Spend.NONE))
                .plus(spent.getOrDefault(Purpose.POPULARITY, Spend.NONE))
                .usd();
        Round round = rounds.get(bucket);
        return new Usage(
                old.version(),
                old.requests() + requests.getOrDefault(bucket, 0L),
                total,
                usd == 0 ? old.recent() : old.recent().plus(usd, wallMillis),
                held,
                round == null ? Activity.NONE : round.last);
    }

    private Counts counts(long bucket, boolean write, long now) {
        Round round = round(bucket, now);
        return write ? round.writes : round.reads;
    }

    private Round round(long bucket, long now) {
        return rounds.computeIfAbsent(bucket, id -> new Round(now, Activity.NONE));
    }
}
