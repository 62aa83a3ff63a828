package farthing.protocols.directory;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.node.NodeId;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One change to the catalog's rows. The journal holds these results, so replay never depends on today's rules. */
public sealed interface Edit {
    /** The journal's first event. */
    record Found(Catalog catalog) implements Edit {}

    record SetTopology(Topology topology) implements Edit {}

    record SetRoundTrips(Map<String, Map<String, Double>> rttMs) implements Edit {}

    record SetVoters(List<NodeId> voters) implements Edit {}

    record SetNode(NodeEntry node) implements Edit {}

    record RemoveNode(NodeId node) implements Edit {}

    record SetBucket(Bucket bucket) implements Edit {}

    record SetGroup(String bucket, int index, Group group) implements Edit {}

    /** The grants on it go too, so that none passes to the next bucket of its name. */
    record RemoveBucket(String bucket) implements Edit {}

    record SetTenant(Tenant tenant) implements Edit {}

    /** Its keys go too. */
    record RemoveTenant(String tenant) implements Edit {}

    record SetKey(AccessKey key) implements Edit {}

    record RemoveKey(String keyId) implements Edit {}

    record SetModel(@Nullable String digest) implements Edit {}

    record SetCacheSettings(CacheSettings settings) implements Edit {}

    record SetAllowance(long tenant, @Nullable Allowance allowance) implements Edit {}

    record AddReceipt(Receipt receipt) implements Edit {}
}
