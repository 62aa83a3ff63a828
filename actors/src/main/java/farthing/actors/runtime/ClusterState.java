package farthing.actors.runtime;

import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Overseer;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.Member;
import farthing.protocols.node.Peers;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A node's latest knowledge of its cluster, readable from any thread. */
public final class ClusterState {
    private final Member self;
    private final long boot;
    private final List<Consumer<Catalog>> preparers = new CopyOnWriteArrayList<>();
    private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
    private final SharedMeter meter = new SharedMeter();
    private final SharedMonitor monitor = new SharedMonitor();
    private volatile @Nullable Catalog catalog;
    private volatile @Nullable Voters voters;
    private volatile long siteAnchor;

    public ClusterState(Member self, long boot) {
        this.self = self;
        this.boot = boot;
    }

    public Member self() {
        return self;
    }

    public SharedMeter meter() {
        return meter;
    }

    public SharedMonitor monitor() {
        return monitor;
    }

    public long boot() {
        return boot;
    }

    /** Null until the cluster is founded or joined; so is {@link #voters}. */
    public @Nullable Catalog catalog() {
        return catalog;
    }

    public @Nullable Voters voters() {
        return voters;
    }

    /** Whether this node is the one that heals, steers and tunes the cluster just now. */
    public boolean oversees(Peers peers) {
        Voters present = voters;
        return present != null && Overseer.oversees(self.id(), present, peers);
    }

    public long siteAnchor() {
        return siteAnchor;
    }

    public void setSiteAnchor(long anchor) {
        siteAnchor = anchor;
    }

    /** Hands over each catalog before others can see it, so that it is in a mailbox ahead of requests based on it. */
    public void beforeEachCatalog(Consumer<Catalog> preparer) {
        preparers.add(preparer);
    }

    /** Runs after each change of the catalog or the voters. */
    public void afterEachChange(Runnable watcher) {
        watchers.add(watcher);
    }

    /** Only the membership actor calls this. */
    public void publish(Catalog newCatalog, Voters newVoters) {
        preparers.forEach(preparer -> preparer.accept(newCatalog));
        voters = newVoters;
        catalog = newCatalog;
        watchers.forEach(Runnable::run);
    }
}
