package farthing.actors.membership;

import farthing.actors.runtime.Clock;
import farthing.persistence.folder.Knowledge;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.founding.Founding;
import farthing.protocols.founding.Greeting;
import farthing.protocols.journal.Voters;
import farthing.protocols.link.LinkMessage;
import farthing.protocols.node.Message;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a node that is in no cluster through founding or joining, up to having a catalog on disk. */
final class Entrance {
    private static final Logger LOG = LoggerFactory.getLogger(Entrance.class);
    private static final long EXPLAIN_AFTER_MILLIS = 5_000;

    private final MembershipActor.Parts parts;
    private final Scribe scribe;
    private final Consumer<Knowledge> onStored;
    private final Founding founding;
    private Greeting.@Nullable Welcome welcome;
    private boolean storing;
    private String reason = "";
    private long explainAt = Long.MAX_VALUE;

    /** The callback is given what has been stored, on any thread, and is to bring it back to {@link #stored}. */
    Entrance(MembershipActor.Parts parts, Scribe scribe, @Nullable Catalog accepted, Consumer<Knowledge> onStored) {
        this.parts = parts;
        this.scribe = scribe;
        this.onStored = onStored;
        Membership.Start start = parts.start();
        this.founding = new Founding(
                parts.state().self(),
                start.seeds(),
                start.topology(),
                accepted,
                Clock.now() + start.listenFirst().toMillis());
    }

    void tick() {
        founding.contacts().forEach(address -> parts.link().greet(address, founding.hello()));
        advance();
    }

    void receive(Message message) {
        if (message instanceof Greeting.Hello hello) {
            founding.receive(hello);
            advance();
        } else if (message instanceof LinkMessage.Ping ping) {
            founding.heardOfCluster(ping.sender().address());
        } else if (message instanceof Greeting.Welcome offer
                && (welcome == null || welcome.cluster() == offer.cluster())) {
            welcome = offer;
            founding.heardOfCluster(offer.sender().address());
            parts.link().meet(offer.cluster(), offer.sender());
        } else if (message instanceof ControlMessage.CatalogCopy copy && welcome != null && !storing) {
            join(copy.catalog(), welcome.voters());
        }
    }

    /** A founding record is on disk. */
    void stored(Catalog record) {
        storing = false;
        founding.accepted(record);
        tick();
    }

    private void join(Catalog catalog, Voters voters) {
        String site = parts.state().self().site();
        try {
            if (!catalog.topology().hasSite(site)) {
                catalog.topology().withSite(site, parts.start().topology());
            }
            store(new Knowledge(true, catalog, voters));
        } catch (InvalidInputException unfit) {
            parts.refuse()
                    .accept("site " + site + " is new to the cluster, and the topology file does not fit: "
                            + unfit.getMessage());
        }
    }

    private void advance() {
        Founding.Step step = founding.next(Clock.now());
        if (storing) {
            return;
        }
        if (step instanceof Founding.Step.Accept accept) {
            storeFounding(false, accept.record());
        } else if (step instanceof Founding.Step.Found found) {
            storeFounding(true, found.record());
        } else if (step instanceof Founding.Step.Wait wait) {
            explain(wait.reason());
        }
    }

    private void storeFounding(boolean founded, Catalog record) {
        store(new Knowledge(founded, record, new Voters(1, record.firstVoters())));
    }

    private void store(Knowledge knowledge) {
        storing = true;
        scribe.write(knowledge, () -> onStored.accept(knowledge));
    }

    /** Says once why the node is not serving, if that lasts. */
    private void explain(String newReason) {
        if (!newReason.equals(reason)) {
            reason = newReason;
            explainAt = Clock.now() + EXPLAIN_AFTER_MILLIS;
        } else if (Clock.now() >= explainAt) {
            explainAt = Long.MAX_VALUE;
            LOG.warn("Not serving yet: {}", reason);
        }
    }
}
