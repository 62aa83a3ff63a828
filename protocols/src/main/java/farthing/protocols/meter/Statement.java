package farthing.protocols.meter;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.link.Charge;
import farthing.protocols.node.NodeId;
import farthing.protocols.planner.CostModel;
import farthing.protocols.register.Purpose;
import farthing.protocols.replica.Contents;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/**
 * The whole cluster's figures at one moment.
 *
 * @param silent the members that did not answer, whose last known figures stand in
 */
public record Statement(Catalog catalog, Accounts accounts, Set<NodeId> silent, long wallMillis) {
    /**
     * One line of the bill.
     *
     * @param networkUsdPerMonth at the rate of about the last hour, without moves
     */
    public record Line(
            long requests,
            Map<Purpose, Spend> sent,
            long storedBytes,
            double networkUsdPerMonth,
            double storageUsdPerMonth) {
        public Spend sentFor(Purpose purpose) {
            return sent.getOrDefault(purpose, Spend.NONE);
        }

        public Spend sentInAll() {
            return sent.values().stream().reduce(Spend.NONE, Spend::plus);
        }

        public double usdPerMonth() {
            return networkUsdPerMonth + storageUsdPerMonth;
        }
    }

    public Line line(Bucket bucket) {
        return line(bucket.id(), account -> bucket.createdMillis());
    }

    public Line clusterLine() {
        return line(Charge.CLUSTER.bucket(), Account::openedMillis);
    }

    /** All bytes ever sent, by the sender's site and then the recipient's. */
    public Map<String, Map<String, Long>> links() {
        Map<String, Map<String, Long>> links = new TreeMap<>();
        for (Account account : accounts.byNode().values()) {
            account.bytesTo()
                    .forEach((to, bytes) -> links.computeIfAbsent(account.site(), from -> new TreeMap<>())
                            .merge(to, bytes, Long::sum));
        }
        return links;
    }

    public Measurement measure(Bucket bucket) {
        Map<String, Activity> sites = new TreeMap<>();
        Map<Integer, Contents> groups = new TreeMap<>();
        for (Account account : answering()) {
            Usage usage = account.usage(bucket.id());
            if (!usage.activity().equals(Activity.NONE)) {
                sites.merge(account.site(), usage.activity(), Activity::plus);
            }
            usage.groups().forEach((index, contents) -> groups.merge(index, contents, Contents::withCopy));
        }
        return new Measurement(sites, groups.values().stream().reduce(Contents.NONE, Contents::plus));
    }

    /** The least round trip that any node has measured, by the earlier site in the alphabet and then the later. */
    public Map<String, Map<String, Double>> roundTrips() {
        Map<String, Map<String, Double>> trips = new TreeMap<>();
        for (Account account : answering()) {
            account.roundTripMs().forEach((other, millis) -> {
                boolean first = account.site().compareTo(other) < 0;
                trips.computeIfAbsent(first ? account.site() : other, site -> new TreeMap<>())
                        .merge(first ? other : account.site(), millis, Math::min);
            });
        }
        return trips;
    }

    private Line line(long id, ToLongFunction<Account> since) {
        long requests = 0;
        Map<Purpose, Spend> sent = new TreeMap<>();
        long storedBytes = 0;
        double network = 0;
        double storage = 0;
        for (Account account : accounts.byNode().values()) {
            Usage usage = account.usage(id);
            requests += usage.requests();
            usage.sent().forEach((purpose, spend) -> sent.merge(purpose, spend, Spend::plus));
            network += usage.recent().usdPerMonth(since.applyAsLong(account), wallMillis);
            if (isMember(account) && catalog.topology().hasSite(account.site())) {
                long bytes = usage.groups().values().stream()
                        .mapToLong(Contents::storedBytes)
                        .sum();
                storedBytes += bytes;
                storage += bytes
                        / CostModel.BYTES_PER_GB
                        * Objects.requireNonNullElse(
                                account.storageUsdPerGbMonth(),
                                catalog.topology().site(account.site()).storageUsdPerGbMonth());
            }
        }
        return new Line(requests, sent, storedBytes, network, storage);
    }

    private List<Account> answering() {
        return accounts.byNode().values().stream()
                .filter(account -> isMember(account) && !silent.contains(account.node()))
                .toList();
    }

    private boolean isMember(Account account) {
        NodeEntry node = catalog.nodes().get(account.node());
        return node != null && node.status() != NodeEntry.Status.REMOVED && node.status() != NodeEntry.Status.REPLACED;
    }
}
