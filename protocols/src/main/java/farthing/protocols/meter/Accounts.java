package farthing.protocols.meter;

import farthing.protocols.directory.Catalog;
import farthing.protocols.link.Charge;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** One node's own account and its copies of the others', including those of nodes that are gone. */
public record Accounts(Map<NodeId, Account> byNode) {
    public static final Accounts NONE = new Accounts(Map.of());

    public Accounts {
        byNode = Collections.unmodifiableMap(new TreeMap<>(byNode));
    }

    public Accounts with(Account account) {
        Map<NodeId, Account> changed = new TreeMap<>(byNode);
        changed.put(account.node(), account);
        return new Accounts(changed);
    }

    public Accounts withoutDeletedBuckets(Catalog catalog) {
        Predicate<Long> deleted = catalog.deletedBuckets();
        Map<NodeId, Account> kept = new TreeMap<>(byNode);
        kept.replaceAll(
                (node, account) -> account.keeping((id, usage) -> id == Charge.CLUSTER.bucket() || !deleted.test(id)));
        return new Accounts(kept);
    }

    public Map<NodeId, Long> versions() {
        return byNode.values().stream().collect(Collectors.toMap(Account::node, Account::version));
    }

    /** A node that is up speaks for itself. */
    public List<Account> changesFor(Map<NodeId, Long> known, NodeId self, Peers peers) {
        return byNode.values().stream()
                .filter(account -> account.node().equals(self) || !peers.isUp(account.node()))
                .filter(account -> account.version() > known.getOrDefault(account.node(), 0L))
                .map(account -> account.changesAfter(known.getOrDefault(account.node(), 0L)))
                .toList();
    }

    /** Takes in the answer to a question that named these {@link #versions}, or earlier ones. */
    public Accounts withChanges(List<Account> changes, NodeId self) {
        Map<NodeId, Account> merged = new TreeMap<>(byNode);
        changes.stream()
                .filter(change -> !change.node().equals(self))
                .forEach(change -> merged.merge(
                        change.node(),
                        change,
                        (old, same) -> change.version() > old.version() ? old.withChanges(change) : old));
        return new Accounts(merged);
    }
}
