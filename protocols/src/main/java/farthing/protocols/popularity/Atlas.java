package farthing.protocols.popularity;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One node's copies of all sites' popular sets. A broadcast crosses to one node of each site, which passes it on to its
 * neighbours. Whoever sees a gap asks the node that showed it.
 */
public final class Atlas {
    /** What an atlas asks of its surroundings. */
    public interface Effects {
        void send(NodeId to, PopularityMessage message);

        void changed(long bucket, Map<String, SiteStanding> sites);
    }

    private final Member self;
    private final Peers peers;
    private final Effects effects;
    private final Map<Long, Map<String, Mirror>> mirrors = new HashMap<>();
    private NodeId synchronizer;

    public Atlas(Member self, Peers peers, Effects effects) {
        this.self = self;
        this.peers = peers;
        this.effects = effects;
        this.synchronizer = self.id();
    }

    /** The node that last spoke for this site, whose monitor gets the reads. Until one has, it is this one. */
    public NodeId synchronizer() {
        return synchronizer;
    }

    /** Broadcasts a round of the synchronizer on this node. The ledger includes the entry. */
    public void publish(Catalog catalog, List<Bucket> due, Ledger ledger, Ledger.Entry entry) {
        synchronizer = self.id();
        for (Bucket bucket : due) {
            Mirror mirror = mirror(bucket.id(), self.site());
            long before = mirror.epoch();
            mirror.advance(ledger.of(bucket.id()), entry.deltas().get(bucket.id()));
            PopularityMessage broadcast = mirror.broadcast(before);
            Set<String> reached = new HashSet<>();
            up(catalog)
                    .filter(node -> node.site().equals(self.site()) || reached.add(node.site()))
                    .forEach(node -> effects.send(node.id(), broadcast));
            show(bucket.id());
        }
    }

    public void receive(Catalog catalog, NodeId from, PopularityMessage.OfSite message, long now) {
        NodeEntry sender = catalog.nodes().get(from);
        if (sender == null || catalog.bucketWithId(message.bucket()).isEmpty()) {
            return;
        }
        Mirror mirror = mirror(message.bucket(), message.site());
        if (message instanceof PopularityMessage.ResendWanted wanted) {
            effects.send(from, mirror.resend(wanted.afterEpoch()));
        } else if (message instanceof PopularityMessage.FullSetWanted) {
            effects.send(from, mirror.fullSet());
        } else {
            long before = mirror.epoch();
            take(mirror, from, message, now);
            if (!sender.member().site().equals(self.site())) {
                PopularityMessage relayed = mirror.broadcast(before);
                up(catalog)
                        .filter(node -> node.site().equals(self.site()))
                        .forEach(node -> effects.send(node.id(), relayed));
            }
            show(message.bucket());
        }
    }

    public void forget(Predicate<Long> isDeleted) {
        mirrors.keySet().removeIf(isDeleted);
    }

    /** The sites where one of the labels is popular. */
    public static Set<String> popularAt(Map<String, SiteStanding> sites, List<Label> labels) {
        return sites.entrySet().stream()
                .filter(site ->
                        labels.stream().anyMatch(site.getValue().edition().labels()::contains))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    private void take(Mirror mirror, NodeId from, PopularityMessage.OfSite message, long now) {
        if (message instanceof PopularityMessage.PopularityChanges changes) {
            mirror.take(changes.deltas());
            if (changes.site().equals(self.site()) && changes.epoch() >= mirror.epoch()) {
                synchronizer = from;
            }
            if (changes.epoch() > mirror.epoch()) {
                mirror.request(now).ifPresent(request -> effects.send(from, request));
            }
        } else if (message instanceof PopularityMessage.PopularityResent resent) {
            mirror.take(resent);
        } else if (message instanceof PopularityMessage.FullSet full) {
            mirror.take(full);
        }
    }

    private Stream<Member> up(Catalog catalog) {
        return catalog.members().stream()
                .map(NodeEntry::member)
                .filter(node -> !node.id().equals(self.id()) && peers.isUp(node.id()));
    }

    private Mirror mirror(long bucket, String site) {
        return mirrors.computeIfAbsent(bucket, id -> new HashMap<>())
                .computeIfAbsent(site, name -> new Mirror(bucket, site));
    }

    private void show(long bucket) {
        effects.changed(
                bucket,
                mirrors.getOrDefault(bucket, Map.of()).entrySet().stream()
                        .collect(Collectors.toUnmodifiableMap(
                                Map.Entry::getKey, site -> site.getValue().standing())));
    }
}
