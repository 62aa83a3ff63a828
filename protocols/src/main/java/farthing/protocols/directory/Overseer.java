package farthing.protocols.directory;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Watches the cluster from the directory's node, and says what healing needs. */
public final class Overseer {
    private final long lostAfterMillis;
    private final Map<NodeId, Long> downSince = new HashMap<>();
    private long tidiedVersion = -1;

    public Overseer(Duration lostAfter) {
        this.lostAfterMillis = lostAfter.toMillis();
    }

    /** The node that runs the directory: the first voter that is up. */
    public static NodeId directoryHost(Voters voters, Peers peers) {
        return voters.nodes().stream()
                .filter(peers::isUp)
                .findFirst()
                .orElse(voters.nodes().get(0));
    }

    /** A voter that is cut off from the majority would only be petitioning to have everyone else taken for lost. */
    public static boolean oversees(NodeId node, Voters voters, Peers peers) {
        return directoryHost(voters, peers).equals(node)
                && voters.nodes().stream().filter(peers::isUp).count() >= voters.majority();
    }

    public static List<NodeId> wantedVoters(Catalog catalog, Voters present) {
        return VoterChoice.choose(catalog.topology(), catalog.nodes(), present.nodes());
    }

    /** Whether a planned bucket uses a site that has no active node, or an eventual one lacks a site that it may use. */
    public static boolean isStranded(Catalog catalog, Bucket bucket) {
        Policy policy = bucket.policy();
        List<String> sites = bucket.plan().layout().sites();
        Set<String> active = catalog.activeSites();
        boolean leftOut = policy.eventual() != null
                && active.stream()
                        .anyMatch(site -> !sites.contains(site)
                                && (policy.allowedSites() == null
                                        || policy.allowedSites().contains(site)));
        return policy.layout() == null && !bucket.isDeleting() && (leftOut || !active.containsAll(sites));
    }

    /**
     * Plans a bucket again for the sites that are left.
     *
     * @throws InvalidInputException if its policy cannot be met there
     */
    public static Plan planAmong(Set<String> sites, Topology topology, Bucket bucket) {
        String home = topology.hasSite(bucket.home())
                ? bucket.home()
                : bucket.plan().layout().sites().get(0);
        Optional<Workload> followed = bucket.steering().workload();
        try {
            return Planner.plan(
                    topology, followed.map(bucket.policy()::withWorkload).orElse(bucket.policy()), sites, home);
        } catch (InvalidInputException unmet) {
            // The targets may be out of reach for the clients that the autopilot followed, and healing comes first.
            if (followed.isEmpty()) {
                throw unmet;
            }
            return Planner.plan(
                    topology,
                    bucket.policy(),
                    sites,
                    bucket.plan().layout().sites().get(0));
        }
    }

    /** Why a node's groups would have nowhere to go, if that is so. This may run the planner. */
    public static Optional<String> obstacleToDraining(Catalog catalog, NodeId id) {
        NodeEntry node = catalog.nodes().get(id);
        if (node == null || catalog.activeNodesAt(node.member().site()).stream().anyMatch(other -> !other.equals(id))) {
            return Optional.empty();
        }
        String site = node.member().site();
        Set<String> left = new TreeSet<>(catalog.activeSites());
        left.remove(site);
        for (Bucket bucket : catalog.buckets().values()) {
            try {
                if (bucket.plan().layout().sites().contains(site)) {
                    planAmong(left, catalog.planningTopology(), bucket);
                }
            } catch (InvalidInputException unmet) {
                return Optional.of("bucket " + bucket.name() + " cannot do without the last node at " + site + " ("
                        + unmet.getMessage() + "); add a node there or change the bucket's policy first");
            }
        }
        return Optional.empty();
    }

    /** To be called about once a second while this node runs the directory. */
    public List<Instruction> review(Catalog catalog, Peers peers, long now) {
        List<Instruction> needed = new ArrayList<>();
        downSince.keySet().removeIf(node -> peers.isUp(node) || !catalog.nodes().containsKey(node));
        for (NodeEntry node : catalog.members()) {
            if (peers.isUp(node.id())) {
                if (node.status() == NodeEntry.Status.LOST) {
                    needed.add(new Instruction.SetPresence(node.id(), false));
                }
            } else if (now - downSince.computeIfAbsent(node.id(), id -> now) >= lostAfterMillis && node.isActive()) {
                needed.add(new Instruction.SetPresence(node.id(), true));
            }
        }
        for (Bucket bucket : catalog.buckets().values()) {
            // Closed groups serve nothing, although a smaller quorum might still be enough for reads.
            if (bucket.isDeleting() && !bucket.canBeFenced(peers)) {
                needed.add(new Instruction.CancelDeletion(bucket.id()));
            }
        }
        if (catalog.version() != tidiedVersion) {
            Instruction tidy = new Instruction.Tidy();
            if (Directory.decide(catalog, Directory.NO_RECEIPT, tidy).isPresent()) {
                needed.add(tidy);
            } else {
                tidiedVersion = catalog.version();
            }
        }
        return needed;
    }

    /** This node has stopped watching, so what it saw before says nothing of the time since. */
    public void pause() {
        downSince.clear();
    }
}
