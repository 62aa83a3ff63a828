package farthing.protocols.directory;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.GroupState.Emptiness;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A catalog that instructions are applied to at once, with managers that do as they are told. */
final class TestDirectory {
    static final Topology TOPOLOGY = topology("a", "b", "c", "d", "e", "f");

    Catalog catalog;
    private long requests;

    /** Node ids count from 1, in the order of the sites given. */
    TestDirectory(String... sites) {
        catalog = Catalog.founding(
                1,
                TOPOLOGY,
                IntStream.range(0, sites.length)
                        .mapToObj(index -> member(index + 1, sites[index]))
                        .toList());
    }

    /** Sites on a line, 10 ms apart. */
    static Topology topology(String... names) {
        Map<String, Map<String, Double>> trips = new HashMap<>();
        for (int from = 0; from < names.length; from++) {
            for (int to = 0; to < from; to++) {
                trips.computeIfAbsent(names[from], name -> new HashMap<>()).put(names[to], 10.0 * (from - to));
            }
        }
        return new Topology(
                Stream.of(names).map(name -> new Site(name, 0.1, Map.of(), 0.1)).toList(), trips);
    }

    static Member member(int id, String site) {
        return new Member(new NodeId(id), site, new Address("host", id));
    }

    static Policy pinned(String... sites) {
        int majority = sites.length / 2 + 1;
        return new Policy(
                null, Slo.NONE, null, new Layout.Abd(List.of(sites), majority, majority), Map.of(), null, null);
    }

    Ruling ask(Instruction instruction) {
        return ask(++requests, instruction);
    }

    Ruling ask(long request, Instruction instruction) {
        Directory.decide(catalog, request, instruction).ifPresent(amendment -> catalog = catalog.amended(amendment));
        return catalog.rulingOn(request).orElseThrow();
    }

    Instruction putting(String name, Policy policy, boolean createOnly) {
        return new Instruction.PutBucket(
                name,
                policy,
                Planner.plan(TOPOLOGY, policy, catalog.activeSites(), "a"),
                "a",
                0,
                createOnly,
                Tenant.ROOT);
    }

    Bucket put(String name, Policy policy) {
        assertThat(ask(putting(name, policy, false)).succeeded()).isTrue();
        return bucket(name);
    }

    Bucket bucket(String name) {
        return catalog.buckets().get(name);
    }

    NodeEntry.Status status(int node) {
        return catalog.nodes().get(new NodeId(node)).status();
    }

    /** Has one group's manager report that it serves the present target. */
    void report(String name, int index, Emptiness found) {
        Group group = bucket(name).groups().get(index);
        long epoch = group.state().view().epoch() + 1;
        Placement placement = group.target().inStore(epoch);
        View view = group.target().closing() ? new View.Closed(epoch, placement) : new View.Stable(epoch, placement);
        GroupState state = new GroupState(
                group.state().sequence() + 1,
                null,
                group.target().revision(),
                view,
                new GroupState.Progress(Key.EMPTY, 0, 0, found));
        ask(new Instruction.Report(Map.of(bucket(name).groupId(index), state)));
    }

    void finishMoves(String name) {
        IntStream.range(0, Bucket.GROUPS).forEach(index -> report(name, index, Emptiness.UNCHECKED));
    }

    /** How many of a bucket's groups each node is to have. */
    Map<Long, Long> load(String name) {
        return bucket(name).groups().stream()
                .flatMap(group -> group.target().nodes().stream())
                .collect(Collectors.groupingBy(NodeId::value, Collectors.counting()));
    }
}
