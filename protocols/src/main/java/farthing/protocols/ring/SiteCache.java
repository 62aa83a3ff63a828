package farthing.protocols.ring;

import farthing.protocols.cache.SharedCache;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.node.NodeId;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.sizing.Curve;
import farthing.protocols.sizing.Sizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a site's cache stands.
 *
 * @param nodes those on the ring
 * @param launching how many more are on their way
 * @param measured whether the coordinator has seen a whole round, so that a flat curve means no use
 */
public record SiteCache(
        List<Node> nodes, int launching, boolean migrating, boolean measured, Map<Long, Share> tenants) {
    public static final SiteCache NONE = new SiteCache(List.of(), 0, false, false, Map.of());

    /** One node of the ring, with its part of the hashes. */
    public record Node(NodeId id, CacheMessage.Role role, double share, int entries, long usedBytes) {}

    /** One tenant's part. */
    public record Share(SharedCache.Use use, Counts counts, Curve curve) {}

    /** The amendments that this round's curves call for. */
    public static List<Instruction> resize(Catalog catalog, Map<String, SiteCache> sites) {
        List<Instruction> instructions = new ArrayList<>();
        catalog.caching().allowances().forEach((tenant, allowance) -> {
            Map<String, Curve> curves = new TreeMap<>();
            for (String site : catalog.topology().siteNames()) {
                SiteCache cache = sites.get(site);
                Share share = cache == null ? null : cache.tenants.get(tenant);
                if (cache == null ? !catalog.activeSites().contains(site) : cache.measured) {
                    curves.put(site, share == null ? Curve.FLAT : share.curve);
                }
            }
            // A tenant that has not read anything yet keeps its first sizes.
            boolean seen = curves.values().stream().anyMatch(curve -> !curve.equals(Curve.FLAT));
            Allowance next = Sizer.next(
                    allowance,
                    seen ? curves : Map.of(),
                    catalog.topology(),
                    catalog.caching().settings());
            if (!next.equals(allowance)) {
                instructions.add(new Instruction.ResizeCache(tenant, next));
            }
        });
        return instructions;
    }
}
