package farthing.actors.link;

import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.founding.SiteMerging;
import farthing.protocols.link.LinkMessage;
import farthing.protocols.link.PeerHealth;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nodes that this one talks to, and how they are. Only the link's actor changes it. */
public final class PeerTable implements Peers {
    /** Assumed of a joining node whose site the topology does not have yet. */
    private static final Duration UNKNOWN_SITE_ROUND_TRIP = Duration.ofMillis(100);

    /**
     * One peer.
     *
     * @param planned the topology's round trip to it
     */
    record Peer(Member member, Duration planned, PeerHealth health, long siteAnchor) {
        Peer with(PeerHealth newHealth) {
            return new Peer(member, planned, newHealth, siteAnchor);
        }
    }

    private final Member self;
    private final Map<NodeId, Peer> peers = new ConcurrentHashMap<>();
    private volatile Map<NodeId, Member> listed = Map.of();
    private Topology topology;

    PeerTable(Member self, Topology topology) {
        this.self = self;
        this.topology = topology;
    }

    @Override
    public boolean isUp(NodeId node) {
        Peer peer = peers.get(node);
        return peer == null ? node.equals(self.id()) : peer.health().isUp();
    }

    @Override
    public Duration roundTrip(NodeId node) {
        Peer peer = peers.get(node);
        return peer == null ? Duration.ZERO : peer.health().roundTrip();
    }

    /** The least round trip to each other site that answers. */
    public Map<String, Double> roundTripMsBySite() {
        return peers.values().stream()
                .filter(peer -> peer.health().isUp() && !peer.member().site().equals(self.site()))
                .collect(Collectors.toMap(
                        peer -> peer.member().site(),
                        peer -> peer.health().roundTrip().toNanos() / 1e6,
                        Math::min));
    }

    public boolean isUpAt(Address address) {
        return peers.values().stream()
                .anyMatch(peer -> peer.member().address().equals(address)
                        && isUp(peer.member().id()));
    }

    /** This node, and all others of its site that it talks to, with the cache-only ones. */
    public List<Member> atOwnSite() {
        return Stream.concat(
                        Stream.of(self),
                        peers.values().stream()
                                .map(Peer::member)
                                .filter(member -> member.site().equals(self.site())))
                .toList();
    }

    public boolean knows(NodeId node) {
        return node.equals(self.id()) || peers.containsKey(node);
    }

    /** The other storage nodes of this site. */
    public List<SiteMerging.Neighbour> neighbours() {
        return peers.values().stream()
                .filter(peer -> peer.member().site().equals(self.site())
                        && listed.containsKey(peer.member().id()))
                .map(peer -> new SiteMerging.Neighbour(
                        peer.member(), isUp(peer.member().id()), peer.siteAnchor()))
                .toList();
    }

    @Nullable
    Peer get(NodeId node) {
        return peers.get(node);
    }

    Set<NodeId> ids() {
        return peers.keySet();
    }

    /** What a node says of its own address counts for more than a catalog entry that has not changed since. */
    void follow(Catalog catalog) {
        topology = catalog.topology();
        Map<NodeId, Member> members = new HashMap<>();
        for (NodeEntry node : catalog.members()) {
            members.put(node.id(), node.member());
            Peer known = peers.get(node.id());
            meet(known != null && node.member().equals(listed.get(node.id())) ? known.member() : node.member());
        }
        listed = members;
    }

    void meet(Member member) {
        if (member.id().equals(self.id())) {
            return;
        }
        Duration planned = member.site().equals(self.site())
                ? Duration.ZERO
                : topology.hasSite(self.site()) && topology.hasSite(member.site())
                        ? Duration.ofNanos(Math.round(topology.roundTripMs(self.site(), member.site()) * 1e6))
                        : UNKNOWN_SITE_ROUND_TRIP;
        peers.compute(
                member.id(),
                (id, old) -> old == null
                        ? new Peer(member, planned, PeerHealth.assumed(planned), 0)
                        : new Peer(member, planned, old.health(), old.siteAnchor()));
    }

    void pinged(LinkMessage.Ping ping) {
        meet(ping.sender());
        peers.computeIfPresent(
                ping.sender().id(),
                (id, old) -> new Peer(
                        old.member(), old.planned(), old.health(), ping.news().siteAnchor()));
    }

    void answered(NodeId node, Duration roundTrip) {
        peers.computeIfPresent(node, (id, old) -> old.with(old.health().answered(roundTrip)));
    }

    /** Returns whether to ping the peer now. A neighbour always counts as in use, since it waits on this node's news. */
    boolean tick(NodeId node, boolean inUse) {
        Peer peer = peers.computeIfPresent(
                node,
                (id, old) -> old.with(
                        old.health().ticked(inUse || old.member().site().equals(self.site()))));
        return peer != null && peer.health().wantsPing();
    }

    /** Nodes outside the catalog are kept only while they answer: they are joining, or have been removed. */
    void forgetSilentStrangers() {
        peers.keySet().removeIf(node -> !listed.containsKey(node) && !isUp(node));
    }
}
