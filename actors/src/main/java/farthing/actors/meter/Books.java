package farthing.actors.meter;

import static java.util.Objects.requireNonNull;

import farthing.actors.link.PeerTable;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.RareWarning;
import farthing.persistence.folder.DataFolder;
import farthing.protocols.data.StorageException;
import farthing.protocols.directory.Catalog;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Accounts;
import farthing.protocols.meter.Meter;
import farthing.protocols.node.Member;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.view.StoreId;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's accounts and their file. It blocks on the disk, and is used by the meter's actor and at the node's end. */
public final class Books {
    private static final Logger LOG = LoggerFactory.getLogger(Books.class);

    /** Versions hold the boot above these bits, so that they rise even if the last entries were lost. */
    private static final int ENTRY_BITS = 36;

    private final ClusterState state;
    private final PeerTable peers;
    private final DataFolder folder;
    private final RareWarning warning = new RareWarning(LOG, "The meter's figures cannot be brought up to date");
    private Accounts accounts;
    private Map<StoreId, StoreTotals> stores = Map.of();
    private long version;

    public Books(ClusterState state, PeerTable peers, DataFolder folder) {
        this.state = state;
        this.peers = peers;
        this.folder = folder;
        this.version = state.boot() << ENTRY_BITS;
        Accounts saved = load(folder);
        Account own = saved.byNode().get(state.self().id());
        this.accounts = own == null ? saved : saved.with(own.reissued(++version));
    }

    /** Enters what has been counted, and saves it before anyone is told, so that a crash takes no figure back. */
    public synchronized Accounts balance() {
        Catalog catalog = state.catalog();
        if (catalog == null) {
            return accounts;
        }
        Member self = state.self();
        long wall = System.currentTimeMillis();
        try {
            stores = folder.objects().totals();
        } catch (StorageException failure) {
            warning.report(failure);
        }
        Account before = accounts.byNode().getOrDefault(self.id(), Account.opened(self.id(), self.site(), wall));
        Meter.Reading reading = new Meter.Reading(
                catalog,
                stores,
                peers.roundTripMsBySite(),
                wall,
                folder.tiers().report().usdPerGbMonth());
        accounts =
                accounts.with(state.meter().enter(before, ++version, reading)).withoutDeletedBuckets(catalog);
        try {
            folder.remember(accounts);
        } catch (StorageException failure) {
            warning.report(failure);
        }
        return accounts;
    }

    /** This node's own, brought up to date. It must be in a cluster. */
    public Account own() {
        return requireNonNull(balance().byNode().get(state.self().id()));
    }

    synchronized Accounts accounts() {
        return accounts;
    }

    synchronized void copy(List<Account> changes) {
        accounts = accounts.withChanges(changes, state.self().id());
    }

    /** Losing the counts is no reason to keep the data from being served. */
    private static Accounts load(DataFolder folder) {
        try {
            return folder.accounts();
        } catch (StorageException failure) {
            LOG.warn("This node's part of the bill starts again from zero: {}", failure.getMessage());
            return Accounts.NONE;
        }
    }
}
