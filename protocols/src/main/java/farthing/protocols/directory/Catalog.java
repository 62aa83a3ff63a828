package farthing.protocols.directory;

import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.sizing.Caching;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The directory's state, of which every node keeps a copy. Nodes and buckets are in key order.
 *
 * @param version how many amendments it has had
 * @param measuredRttMs those that have long differed from the topology's, each pair in one direction
 * @param firstVoters the journal's voters at founding
 * @param voters the latest voters known to need nothing from earlier ones
 * @param modelDigest names the model of the learned oracle; null if none is installed
 * @param receipts the most recent, oldest first
 */
public record Catalog(
        long cluster,
        long version,
        Topology topology,
        Map<String, Map<String, Double>> measuredRttMs,
        List<NodeId> firstVoters,
        List<NodeId> voters,
        Map<NodeId, NodeEntry> nodes,
        Map<String, Bucket> buckets,
        long nextBucketId,
        Tenancy tenancy,
        Caching caching,
        @Nullable String modelDigest,
        List<Receipt> receipts) {
    /** Keeps a snapshot of the catalog within what the journal takes. */
    public static final int MAX_BUCKETS = 1_000;

    private static final int MAX_RECEIPTS = 512;

    public Catalog {
        firstVoters = List.copyOf(firstVoters);
        voters = List.copyOf(voters);
        nodes = Collections.unmodifiableMap(new TreeMap<>(nodes));
        buckets = Collections.unmodifiableMap(new TreeMap<>(buckets));
        receipts = List.copyOf(receipts);
    }

    public static Catalog founding(long cluster, Topology topology, List<Member> founders) {
        Map<NodeId, NodeEntry> nodes = new TreeMap<>();
        founders.forEach(member -> nodes.put(member.id(), new NodeEntry(member, NodeEntry.Status.ACTIVE)));
        List<NodeId> voters = VoterChoice.choose(topology, nodes, List.of());
        return new Catalog(
                cluster,
                0,
                topology,
                Map.of(),
                voters,
                voters,
                nodes,
                Map.of(),
                1,
                Tenancy.NONE,
                Caching.DEFAULT,
                null,
                List.of());
    }

    /** The topology that plans are made with. */
    public Topology planningTopology() {
        return topology.withRoundTrips(measuredRttMs);
    }

    /** Every node that has not been removed. */
    public List<NodeEntry> members() {
        return nodes.values().stream()
                .filter(node -> node.status() != NodeEntry.Status.REMOVED)
                .toList();
    }

    public List<NodeId> activeNodesAt(String site) {
        return nodes.values().stream()
                .filter(node -> node.isActive() && node.member().site().equals(site))
                .map(NodeEntry::id)
                .toList();
    }

    /** The sites that can be given a replica. */
    public Set<String> activeSites() {
        return nodes.values().stream()
                .filter(NodeEntry::isActive)
                .map(node -> node.member().site())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public Optional<Bucket> bucketWithId(long id) {
        return buckets.values().stream().filter(bucket -> bucket.id() == id).findFirst();
    }

    /** Tells the ids of deleted buckets from those of living ones, and of ones newer than this catalog. */
    public Predicate<Long> deletedBuckets() {
        Set<Long> living = buckets.values().stream().map(Bucket::id).collect(Collectors.toSet());
        return id -> id < nextBucketId && !living.contains(id);
    }

    public Optional<Ruling> rulingOn(long request) {
        return receipts.stream()
                .filter(receipt -> receipt.request() == request)
                .map(Receipt::ruling)
                .findFirst();
    }

    public Catalog amended(Amendment amendment) {
        Topology newTopology = topology;
        Map<String, Map<String, Double>> newRttMs = measuredRttMs;
        List<NodeId> newVoters = voters;
        Map<NodeId, NodeEntry> newNodes = new TreeMap<>(nodes);
        Map<String, Bucket> newBuckets = new TreeMap<>(buckets);
        long nextId = nextBucketId;
        Tenancy newTenancy = tenancy;
        Caching newCaching = caching;
        String newDigest = modelDigest;
        List<Receipt> newReceipts = new ArrayList<>(receipts);
        for (Edit edit : amendment.edits()) {
            if (edit instanceof Edit.Found found) {
                return found.catalog().amended(new Amendment(amendment.version(), List.of()));
            } else if (edit instanceof Edit.SetTopology set) {
                newTopology = set.topology();
            } else if (edit instanceof Edit.SetRoundTrips set) {
                newRttMs = set.rttMs();
            } else if (edit instanceof Edit.SetVoters set) {
                newVoters = set.voters();
            } else if (edit instanceof Edit.SetNode set) {
                newNodes.put(set.node().id(), set.node());
            } else if (edit instanceof Edit.RemoveNode remove) {
                newNodes.remove(remove.node());
            } else if (edit instanceof Edit.SetBucket set) {
                newBuckets.put(set.bucket().name(), set.bucket());
                nextId = Math.max(nextId, set.bucket().id() + 1);
            } else if (edit instanceof Edit.SetGroup set) {
                newBuckets.computeIfPresent(set.bucket(), (name, bucket) -> bucket.withGroup(set.index(), set.group()));
            } else if (edit instanceof Edit.RemoveBucket remove) {
                newBuckets.remove(remove.bucket());
                newTenancy = newTenancy.withoutGrantsOn(remove.bucket());
            } else if (edit instanceof Edit.SetTenant set) {
                newTenancy = newTenancy.with(set.tenant());
            } else if (edit instanceof Edit.RemoveTenant remove) {
                newTenancy = newTenancy.withoutTenant(remove.tenant());
            } else if (edit instanceof Edit.SetKey set) {
                newTenancy = newTenancy.with(set.key());
            } else if (edit instanceof Edit.RemoveKey remove) {
                newTenancy = newTenancy.withoutKey(remove.keyId());
            } else if (edit instanceof Edit.SetCacheSettings set) {
                newCaching = newCaching.with(set.settings());
            } else if (edit instanceof Edit.SetAllowance set) {
                newCaching = newCaching.with(set.tenant(), set.allowance());
            } else if (edit instanceof Edit.SetModel set) {
                newDigest = set.digest();
            } else if (edit instanceof Edit.AddReceipt add) {
                newReceipts.add(add.receipt());
            }
        }
        List<Receipt> recent = newReceipts.subList(Math.max(0, newReceipts.size() - MAX_RECEIPTS), newReceipts.size());
        return new Catalog(
                cluster,
                amendment.version(),
                newTopology,
                newRttMs,
                firstVoters,
                newVoters,
                newNodes,
                newBuckets,
                nextId,
                newTenancy,
                newCaching,
                newDigest,
                recent);
    }
}
