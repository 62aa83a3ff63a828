package farthing.protocols.journal;

import farthing.protocols.journal.JournalMessage.AnnounceVoters;
import farthing.protocols.node.NodeId;
import java.util.LinkedHashSet;
import java.util.Set;

/** A sealed voter tells its successors of their job until a majority is open, so no replacement stays half done. */
final class Handover {
    private final Lineage lineage;
    private final Voter.Effects effects;
    private final Set<NodeId> waiting;
    private final ResendTimer timer;

    Handover(Lineage lineage, Voter.Effects effects, long nowMillis) {
        this.lineage = lineage;
        this.effects = effects;
        this.waiting = new LinkedHashSet<>(lineage.voters().nodes());
        this.timer = new ResendTimer(nowMillis);
        announce();
    }

    void opened(NodeId node) {
        waiting.remove(node);
    }

    boolean isComplete() {
        return lineage.voters().nodes().size() - waiting.size()
                >= lineage.voters().majority();
    }

    void tick(long nowMillis) {
        if (!isComplete() && timer.fire(nowMillis)) {
            announce();
        }
    }

    private void announce() {
        waiting.forEach(node -> effects.send(node, new AnnounceVoters(lineage)));
    }
}
