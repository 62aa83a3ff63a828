package farthing.actors.journal;

import farthing.protocols.journal.JournalResult;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.setup.Setup;

/** Gives an actor system's persistence plugins the node's journal. */
public final class JournalSetup extends Setup {
    final Journal journal;

    /**
     * What the snapshot store last read of each recovering stream. Pekko asks for the snapshot, the highest sequence
     * number and the events one after the other, and one read across sites answers all three.
     */
    final Map<String, JournalResult.Contents> recovering = new ConcurrentHashMap<>();

    public JournalSetup(Journal journal) {
        this.journal = journal;
    }

    static JournalSetup of(org.apache.pekko.actor.ActorSystem system) {
        return system.settings().setup().get(JournalSetup.class).orElseThrow();
    }
}
