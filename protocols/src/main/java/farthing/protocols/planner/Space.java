package farthing.protocols.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The designs that a local search may visit: safe ones that survive the failures and obey a rule. */
final class Space {
    /** Turns a design into one of the family, or into null. */
    interface Rule {
        @Nullable
        Design apply(Design wish);
    }

    private static final double CODE_GROWTH = 1.4;

    private final Tariff tariff;
    private final int failures;
    private final Rule rule;
    private final @Nullable Shape pinned;

    /** By k: the sites in the order of what it costs to make one active and read from it. */
    private final int[][] cheapestFirst;

    private Space(Tariff tariff, int failures, Rule rule, @Nullable Shape pinned) {
        this.tariff = tariff;
        this.failures = failures;
        this.rule = rule;
        this.pinned = pinned;
        cheapestFirst = new int[tariff.sites.size() + 1][];
        for (int k = 1; k < cheapestFirst.length; k++) {
            cheapestFirst[k] = rank(tariff, k);
        }
    }

    static Space of(Tariff tariff, int failures, Rule rule) {
        return new Space(tariff, failures, rule, null);
    }

    /** Everything that the planner may choose. A settled read never waits for the fetch quorum, so none is spared. */
    static Space free(Tariff tariff, int failures) {
        return of(tariff, failures, wish -> wish.resized(0, 0, -wish.spare()));
    }

    /** One shape on all the tariff's sites, which leaves only their roles open. */
    static Space pinned(Tariff tariff, Shape shape) {
        Rule rule = wish ->
                wish.sites() == tariff.allSites() ? wish.withSizes(shape.coded(), shape.k(), shape.query(), 0) : null;
        return new Space(tariff, 0, rule, shape);
    }

    Shape shape(Design design) {
        if (pinned != null) {
            return pinned;
        }
        int size = design.size();
        int overlapping = size + 1 - design.query();
        int prewrite = design.k() + failures + design.spare();
        return design.coded()
                ? new Shape(size, design.k(), design.query(), prewrite, overlapping, size + design.k() - prewrite)
                : new Shape(size, 1, design.query(), overlapping, 0, 0);
    }

    /** The valid design nearest to the wish, or null if there is none on its sites. */
    @Nullable
    Design fit(Design wish) {
        Design design = rule.apply(wish);
        if (design == null || design.size() <= 2 * failures) {
            return null;
        }
        int widest = design.size() - 2 * failures;
        int k = design.coded() ? clamp(design.k(), 1, widest) : 1;
        int query = clamp(design.query(), failures + 1, design.size() - failures);
        int spare = design.coded() ? clamp(design.spare(), 0, Math.min(widest - k, query - failures - 1)) : 0;
        Design sized = design.withSizes(design.coded(), k, query, spare);
        long sites = design.sites();
        // An ABD read takes the value from its own site's replica, so that replica cannot be a standby.
        long local = design.coded() ? 0 : sites & tariff.readers;
        long active = filled(filled(design.active() | local, design.storing(), k, k), sites, k, k);
        long storing = filled(design.storing() | active, sites, shape(sized).write(), k);
        return sized.withSites(sites, storing, active);
    }

    /** ABD and a ladder of codes, each on as few of the cheapest sites as it needs. */
    List<Design> cheapStarts() {
        int widest = tariff.sites.size() - 2 * failures;
        List<Design> wishes = new ArrayList<>(List.of(onCheapestSites(false, 1)));
        for (int k = 1; k < widest; k = Math.max(k + 1, (int) (k * CODE_GROWTH))) {
            wishes.add(onCheapestSites(true, k));
        }
        wishes.add(onCheapestSites(true, widest));
        return fitted(wishes);
    }

    /** Copies at every site, which give the fastest reads that there are, and fast writes. */
    List<Design> fastStarts() {
        return fitted(List.of(
                Design.allActive(false, 1, failures + 1, tariff.allSites()),
                Design.allActive(true, 1, failures + 1, tariff.allSites()),
                Design.allActive(false, 1, tariff.sites.size() / 2 + 1, tariff.allSites())));
    }

    private List<Design> fitted(List<Design> wishes) {
        return wishes.stream()
                .map(this::fit)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    private Design onCheapestSites(boolean coded, int k) {
        int size = k + 2 * failures;
        return Design.allActive(coded, k, size / 2 + 1, filled(0, tariff.allSites(), size, k));
    }

    /** The chosen sites, and the cheapest of the pool until there are as many as needed. */
    private long filled(long chosen, long pool, int needed, int k) {
        long filled = chosen;
        for (int rank = 0; rank < tariff.sites.size() && Long.bitCount(filled) < needed; rank++) {
            filled |= pool & SiteSets.only(cheapestFirst[k][rank]);
        }
        return filled;
    }

    private static int[] rank(Tariff tariff, int k) {
        double[] usd = tariff.storage[k].clone();
        for (Tariff.Client client : tariff.clients) {
            Arrays.setAll(usd, site -> usd[site] + client.writePayload[k][site] + client.readPayload[k][site]);
        }
        return IntStream.range(0, usd.length)
                .boxed()
                .sorted(Comparator.comparingDouble(site -> usd[site]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static int clamp(int value, int least, int most) {
        return Math.max(least, Math.min(value, most));
    }
}
