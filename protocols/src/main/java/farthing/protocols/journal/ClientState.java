package farthing.protocols.journal;

import farthing.protocols.node.NodeId;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;

/** What the operations of one client share: who it is, whom it asks, and which of them are in progress. */
final class ClientState {
    final RandomGenerator random;
    final JournalClient.Effects effects;
    final Set<Operation<?>> operations = new LinkedHashSet<>();
    final Map<Ticket, Operation<?>> awaiting = new HashMap<>();

    private final NodeId self;
    private final long boot;
    private Lineage lineage;
    private long lastTicket;

    /** One counter for all slots, so that not even two operations on the same slot share a ballot. */
    private long lastRound = Ballot.OWNED_ROUND;

    ClientState(NodeId self, long boot, Voters known, RandomGenerator random, JournalClient.Effects effects) {
        this.self = self;
        this.boot = boot;
        this.lineage = Lineage.of(known);
        this.random = random;
        this.effects = effects;
    }

    Lineage lineage() {
        return lineage;
    }

    Voters voters() {
        return lineage.voters();
    }

    Ticket newTicket() {
        return new Ticket(self, boot, ++lastTicket);
    }

    Ballot newBallot() {
        return new Ballot(lineage.generation(), ++lastRound, self, boot);
    }

    Ballot ownedBallot() {
        return new Ballot(lineage.generation(), Ballot.OWNED_ROUND, self, boot);
    }

    void outbidBy(Ballot rival) {
        lastRound = Math.max(lastRound, rival.round());
    }

    /** A newer generation restarts every operation, so that none counts replies from two. */
    void learn(Lineage heard, long nowMillis) {
        long before = lineage.generation();
        lineage = lineage.merge(heard);
        if (lineage.generation() > before) {
            effects.votersChanged(voters());
            List.copyOf(operations).forEach(operation -> operation.restart(nowMillis));
        }
    }
}
