package farthing.protocols.journal;

import static java.util.Objects.requireNonNull;

import farthing.protocols.journal.JournalMessage.CopyVotes;
import farthing.protocols.journal.JournalMessage.VotesCopied;
import farthing.protocols.node.NodeId;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * A new voter's copying, which ends once it holds every value that earlier generations chose. Either of two things
 * shows that.
 *
 * <ul>
 *   <li>It has copied a sealed majority of its predecessors. That meets every majority that chose a value in their
 *       generation. It also meets the open majority that chose the successor, which held all from before.
 *   <li>It has copied one open voter of its own set. A vote of the present generation that comes along is as good as
 *       the request that caused it, arriving late at a voter that has promised nothing yet.
 * </ul>
 */
final class Inheritance {
    private final Lineage lineage;
    private final Voter.Effects effects;
    private final Map<NodeId, Scan> scans = new LinkedHashMap<>();
    private final Set<NodeId> copiedPredecessors = new HashSet<>();
    private boolean copiedOpenPeer;

    Inheritance(NodeId self, Lineage lineage, Voter.Effects effects, long nowMillis) {
        this.lineage = lineage;
        this.effects = effects;
        for (NodeId node : lineage.predecessors()) {
            if (node.equals(self)) {
                copiedPredecessors.add(self);
            } else {
                start(node, false, nowMillis);
            }
        }
        for (NodeId node : lineage.voters().nodes()) {
            if (!node.equals(self) && !scans.containsKey(node)) {
                start(node, true, nowMillis);
            }
        }
    }

    boolean isComplete() {
        return copiedOpenPeer
                || copiedPredecessors.size() > lineage.predecessors().size() / 2;
    }

    boolean awaits(NodeId from, VotesCopied page) {
        Scan scan = scans.get(from);
        return scan != null && scan.cursor.equals(page.cursor()) && (page.open() || !scan.onlyIfOpen);
    }

    /** Moves past an awaited page, which is now on disk. */
    void stored(NodeId from, VotesCopied page, long nowMillis) {
        Scan scan = requireNonNull(scans.get(from));
        scan.openThroughout &= page.open();
        if (page.more()) {
            scan.cursor = page.next();
            scan.timer = new ResendTimer(nowMillis);
            ask(from, scan);
            return;
        }
        scans.remove(from);
        copiedOpenPeer |= scan.openThroughout;
        if (lineage.predecessors().contains(from)) {
            copiedPredecessors.add(from);
        }
        // The other predecessors may be gone for good, and then only an open peer can help.
        if (!isComplete() && lineage.voters().contains(from)) {
            start(from, true, nowMillis);
        }
    }

    void tick(long nowMillis) {
        scans.forEach((node, scan) -> {
            if (scan.timer.fire(nowMillis)) {
                ask(node, scan);
            }
        });
    }

    private void start(NodeId node, boolean onlyIfOpen, long nowMillis) {
        Scan scan = new Scan(onlyIfOpen, nowMillis);
        scans.put(node, scan);
        ask(node, scan);
    }

    private void ask(NodeId node, Scan scan) {
        effects.send(node, new CopyVotes(lineage, scan.cursor, scan.onlyIfOpen));
    }

    private static final class Scan {
        final boolean onlyIfOpen;
        CopyCursor cursor = CopyCursor.START;
        boolean openThroughout = true;
        ResendTimer timer;

        Scan(boolean onlyIfOpen, long nowMillis) {
            this.onlyIfOpen = onlyIfOpen;
            this.timer = new ResendTimer(nowMillis);
        }
    }
}
