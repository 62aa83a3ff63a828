package farthing.survey;

import farthing.json.TopologyJson;
import farthing.protocols.data.InvalidInputException;
import farthing.tables.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Decides which sites of the two tables make the topology. */
public final class SiteSelection {
    private SiteSelection() {}

    /**
     * The sites to keep.
     *
     * @param wanted names in the order to keep, where '*' stands for any text; empty for all sites
     * @param common whether to leave out the sites that only one table has
     */
    public static List<String> choose(
            SiteTable roundTrips, SiteTable prices, List<String> wanted, boolean common, Consumer<String> notes) {
        Set<String> known = new LinkedHashSet<>(roundTrips.sites());
        known.addAll(prices.sites());
        Set<String> sites = new LinkedHashSet<>(wanted.isEmpty() ? known : Set.of());
        wanted.forEach(pattern -> sites.addAll(matching(pattern, known)));
        List<String> strays = new ArrayList<>();
        describeStrays(sites, roundTrips, prices).ifPresent(strays::add);
        describeStrays(sites, prices, roundTrips).ifPresent(strays::add);
        sites.retainAll(roundTrips.sites());
        sites.retainAll(prices.sites());
        String mismatch = String.join("; ", strays);
        if (sites.isEmpty()) {
            throw new InvalidInputException("no site is in both tables: " + mismatch);
        }
        if (!strays.isEmpty()) {
            if (!common) {
                throw new InvalidInputException(mismatch + "; give --common to go on with the " + sites.size()
                        + " that both have, or choose with --sites");
            }
            notes.accept("sites left out: " + mismatch);
        }
        if (sites.size() > TopologyJson.MAX_SITES) {
            throw new InvalidInputException("the tables have " + sites.size() + " sites, but a topology has at most "
                    + TopologyJson.MAX_SITES + "; choose with --sites");
        }
        for (SiteTable table : List.of(roundTrips, prices)) {
            List<String> renamed = table.renamed(sites);
            if (!renamed.isEmpty()) {
                notes.accept(table.file() + ": sites renamed: " + String.join(", ", renamed));
            }
        }
        return List.copyOf(sites);
    }

    private static List<String> matching(String wanted, Set<String> known) {
        Pattern pattern = Pattern.compile(Arrays.stream(wanted.split("\\*", -1))
                .map(part -> Pattern.quote(
                        TopologyJson.SITE_NAME.matcher(part).matches()
                                ? part.toLowerCase(Locale.ROOT)
                                : SiteNames.canonical(part)))
                .collect(Collectors.joining(".*")));
        List<String> found =
                known.stream().filter(site -> pattern.matcher(site).matches()).toList();
        if (found.isEmpty()) {
            throw new InvalidInputException(
                    "--sites names '" + wanted + "', which neither table has; the sites are " + Grid.listed(known));
        }
        return found;
    }

    private static Optional<String> describeStrays(Set<String> sites, SiteTable having, SiteTable lacking) {
        List<String> strays =
                sites.stream().filter(site -> !lacking.sites().contains(site)).toList();
        return strays.isEmpty()
                ? Optional.empty()
                : Optional.of("only " + having.file() + " has " + Grid.listed(strays));
    }
}
