package farthing.protocols.journal;

import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalMessage.StoreLineage;
import farthing.protocols.journal.JournalResult.OfReplace;
import farthing.protocols.journal.JournalResult.Replaced;
import farthing.protocols.journal.JournalResult.Superseded;
import farthing.protocols.journal.JournalResult.Unavailable;
import farthing.protocols.node.NodeId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Has one generation choose its successor, in a slot like any other. Only open voters vote, so a set cannot be
 * replaced before a majority of it has inherited everything.
 */
final class ReplaceOperation extends Operation<OfReplace> implements Proposer.Sponsor {
    /** Slot g of this stream, whose name no caller may use, holds the successor of generation g. */
    private static final String SUCCESSORS = "";

    private final Voters old;
    private final Voters wanted;

    ReplaceOperation(ClientState client, List<NodeId> next, long nowMillis, Consumer<OfReplace> callback) {
        super(client, nowMillis, callback);
        this.old = client.voters();
        this.wanted = new Voters(old.generation() + 1, next);
    }

    @Override
    void begin(long nowMillis) {
        Voters known = client.voters();
        if (!known.equals(old)) {
            finish(known.equals(wanted) ? new Replaced(known) : new Superseded(known));
            return;
        }
        // The choice is final, and a set that never opens would stop the journal, so the nodes must answer first.
        askMajority(
                wanted,
                ticket -> new StoreLineage(ticket, client.lineage()),
                new Proposer(this, SUCCESSORS, List.of(old.generation()), this)::prepare,
                nowMillis);
    }

    @Override
    public Proposal fill() {
        ByteBuffer nodes = ByteBuffer.allocate(wanted.nodes().size() * Long.BYTES);
        wanted.nodes().forEach(node -> nodes.putLong(node.value()));
        return new Proposal(old.generation(), client.newTicket(), Bytes.wrap(nodes.array()));
    }

    @Override
    public void chosen(List<Proposal> proposals, long nowMillis) {
        List<NodeId> nodes = new ArrayList<>();
        for (ByteBuffer chosen = ByteBuffer.wrap(proposals.get(0).bytes().array()); chosen.hasRemaining(); ) {
            nodes.add(new NodeId(chosen.getLong()));
        }
        Lineage next = new Lineage(new Voters(wanted.generation(), nodes), old.nodes());
        // The old voters hear first, because they see the handover through if this client dies.
        askMajority(
                old,
                ticket -> new StoreLineage(ticket, next),
                sealedMillis -> client.learn(next, sealedMillis),
                nowMillis);
    }

    @Override
    public void trimmed(long nowMillis) {
        throw new IllegalStateException("the stream of successors has no snapshots");
    }

    @Override
    OfReplace unavailable(Unavailable unavailable) {
        return unavailable;
    }
}
