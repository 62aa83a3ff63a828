package farthing.protocols.founding;

import farthing.protocols.data.Bytes;
import farthing.protocols.directory.Catalog;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A node's search for its cluster. Seeds found one once all of them have the same founding record on disk, so a crash
 * half-way loses nothing. A node that hears of an existing cluster only ever joins.
 */
public final class Founding {
    private static final int MAX_HEARD_ADDRESSES = 64;

    /** What to do next. */
    public sealed interface Step {
        /** Stores the record, then calls {@link #accepted}. */
        record Accept(Catalog record) implements Step {}

        record Found(Catalog record) implements Step {}

        /** The reason is for the operator. */
        record Wait(String reason) implements Step {}
    }

    private final Member self;
    private final List<Address> seeds;
    private final Topology topology;
    /** Worked out once: every hello is checked against it, and a slow check would let them pile up. */
    private final int topologyDigest;

    private final long listenUntil;
    private final Map<Address, Greeting.Hello> hellos = new HashMap<>();
    private final Set<NodeId> superseded = new HashSet<>();
    private final Set<Address> members = new LinkedHashSet<>();
    private @Nullable Catalog accepted;

    /**
     * Begins the search.
     *
     * @param listenUntil nothing is accepted before then, so that a seed with a wiped disk hears its cluster call
     */
    public Founding(Member self, List<Address> seeds, Topology topology, @Nullable Catalog accepted, long listenUntil) {
        this.self = self;
        this.seeds = seeds.stream()
                .distinct()
                .sorted(Comparator.comparing(Address::toString))
                .toList();
        this.topology = topology;
        this.topologyDigest = topology.digest();
        this.accepted = accepted;
        this.listenUntil = listenUntil;
    }

    public Greeting.Hello hello() {
        return new Greeting.Hello(self, seeds, topologyDigest, accepted == null ? 0 : accepted.cluster());
    }

    /** Where to send the hello. */
    public List<Address> contacts() {
        return Stream.concat(seeds.stream(), members.stream())
                .distinct()
                .filter(address -> !address.equals(self.address()))
                .toList();
    }

    public void receive(Greeting.Hello hello) {
        Member sender = hello.sender();
        if (seeds.contains(sender.address()) && !superseded.contains(sender.id())) {
            // A seed that comes back with an empty disk replaces its former self, whose late words no longer count.
            Greeting.Hello earlier = hellos.put(sender.address(), hello);
            if (earlier != null && !earlier.sender().id().equals(sender.id())) {
                superseded.add(earlier.sender().id());
            }
        }
    }

    /** A member of some cluster has called from this address. */
    public void heardOfCluster(Address member) {
        if (members.size() < MAX_HEARD_ADDRESSES) {
            members.add(member);
        }
    }

    public void accepted(Catalog record) {
        accepted = record;
    }

    public Step next(long now) {
        if (!members.isEmpty() || !seeds.contains(self.address())) {
            return new Step.Wait("waiting to join the cluster of " + contacts());
        }
        hellos.put(self.address(), hello());
        List<Greeting.Hello> all = new ArrayList<>();
        for (Address seed : seeds) {
            Greeting.Hello hello = hellos.get(seed);
            if (hello == null) {
                return new Step.Wait("waiting for seed " + seed + "; a cluster is founded once all seeds are up");
            } else if (!hello.seeds().equals(seeds)) {
                return new Step.Wait(
                        "seed " + seed + " was given other seeds, " + hello.seeds() + "; all need the same");
            } else if (hello.topologyDigest() != topologyDigest) {
                return new Step.Wait("seed " + seed + " was given another topology; all need the same");
            }
            all.add(hello);
        }
        if (now < listenUntil) {
            return new Step.Wait("listening for an existing cluster");
        }
        List<Member> senders = all.stream().map(Greeting.Hello::sender).toList();
        Catalog record = accepted != null && accepted.cluster() == clusterOf(senders)
                ? accepted
                : Catalog.founding(clusterOf(senders), topology, senders);
        if (!record.equals(accepted)) {
            return new Step.Accept(record);
        }
        return all.stream().allMatch(hello -> hello.accepted() == record.cluster())
                ? new Step.Found(record)
                : new Step.Wait("waiting for all seeds to accept the founding record");
    }

    /** Every seed derives the same record, and its cluster id changes with anything in it. */
    private long clusterOf(List<Member> founders) {
        long cluster = topologyDigest;
        for (Member founder : founders) {
            long place = Bytes.utf8(founder.site() + " " + founder.address()).crc32c();
            cluster = cluster * 0x9E3779B97F4A7C15L + (founder.id().value() ^ place);
        }
        return cluster | 1;
    }
}
