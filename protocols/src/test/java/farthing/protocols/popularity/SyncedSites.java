package farthing.protocols.popularity;

import farthing.protocols.data.Bytes;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Tenant;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Four nodes at three sites, each with its atlas, under a network that a test controls. Site a has two nodes. */
final class SyncedSites implements Peers {
    static final long BUCKET = 1;

    record Letter(NodeId from, NodeId to, PopularityMessage message) {}

    final List<Member> nodes = new ArrayList<>();
    final List<Letter> mail = new ArrayList<>();
    final Map<String, Ledger> journals = new HashMap<>();
    private final Map<NodeId, Atlas> atlases = new HashMap<>();
    private final Map<NodeId, Map<String, SiteStanding>> known = new HashMap<>();
    private final Catalog catalog;
    private long now;

    SyncedSites() {
        List<String> sites = List.of("a", "b", "c");
        for (String site : List.of("a", "a", "b", "c")) {
            nodes.add(new Member(new NodeId(nodes.size() + 1L), site, new Address("host", nodes.size() + 1)));
            journals.put(site, Ledger.EMPTY);
        }
        Topology topology = new Topology(
                sites.stream().map(site -> new Site(site, 0.1, Map.of(), 0.1)).toList(),
                Map.of("a", Map.of("b", 9.0, "c", 9.0), "b", Map.of("c", 9.0)));
        Catalog founded = Catalog.founding(1, topology, nodes);
        Policy policy = new Policy(
                null,
                Slo.NONE,
                null,
                null,
                Map.of(),
                null,
                1,
                Piloting.DEFAULT,
                null,
                new EventualSettings(List.of(EventualSettings.Attribute.usual("k")), null, null, 1),
                null);
        Instruction put = new Instruction.PutBucket(
                "bucket", policy, Planner.plan(topology, policy, Set.copyOf(sites), "a"), "a", 0, true, Tenant.ROOT);
        catalog = founded.amended(
                Directory.decide(founded, Directory.NO_RECEIPT, put).orElseThrow());
        nodes.forEach(this::restart);
    }

    void restart(Member node) {
        known.put(node.id(), Map.of());
        atlases.put(node.id(), new Atlas(node, this, new Atlas.Effects() {
            @Override
            public void send(NodeId to, PopularityMessage message) {
                mail.add(new Letter(node.id(), to, message));
            }

            @Override
            public void changed(long bucket, Map<String, SiteStanding> sites) {
                known.put(node.id(), sites);
            }
        }));
    }

    /** Persists that a value has come or gone. */
    Ledger.Entry toggle(String site, String value) {
        Edition present = journals.get(site).of(BUCKET);
        List<Label> label = List.of(new Label(Bytes.utf8("k=" + value)));
        Turnover turnover = present.labels().contains(label.get(0))
                ? new Turnover(List.of(), label)
                : new Turnover(label, List.of());
        Ledger.Entry entry =
                new Ledger.Entry(Map.of(BUCKET, new Delta(present.epoch() + 1, turnover.compress())), List.of());
        journals.put(site, journals.get(site).with(entry));
        return entry;
    }

    void publish(Member host, Ledger.Entry entry) {
        now += 1_000;
        atlases.get(host.id())
                .publish(catalog, List.copyOf(catalog.buckets().values()), journals.get(host.site()), entry);
    }

    void deliver(Letter letter) {
        atlases.get(letter.to()).receive(catalog, letter.from(), (PopularityMessage.OfSite) letter.message(), now);
    }

    /** Delivers all mail, and that which it causes, except what is lost. */
    void deliverUnless(Predicate<Letter> lost) {
        while (!mail.isEmpty()) {
            Letter letter = mail.remove(0);
            if (!lost.test(letter)) {
                deliver(letter);
            }
        }
    }

    SiteStanding standing(Member at, String site) {
        return known.get(at.id()).getOrDefault(site, SiteStanding.NONE);
    }

    NodeId synchronizerFor(Member node) {
        return atlases.get(node.id()).synchronizer();
    }

    @Override
    public boolean isUp(NodeId node) {
        return true;
    }

    @Override
    public Duration roundTrip(NodeId node) {
        return Duration.ZERO;
    }
}
