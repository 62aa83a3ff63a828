package farthing.protocols.proxy;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fetch phase: gathers the payloads of a version that the query phase did not bring. */
final class Retrieval implements Round.Listener {
    /** After this many waits the version's holders are taken to be gone, and the operation queries again. */
    private static final int MAX_WAITS = 3;

    private final Operation<?> operation;
    private final Findings findings;
    private final Version version;
    private final int side;
    private final Holding holding;
    private final int finalizeAt;
    private final Runnable then;
    private Replicas lost = Replicas.NONE;
    private int waits;

    /**
     * Prepares the phase.
     *
     * @param finalizeAt how many replicas must have the tag finalized before the phase ends; zero to finalize nothing
     * @param then runs once the payloads are in, or the findings have moved on to a higher version
     */
    Retrieval(Operation<?> operation, Findings findings, int finalizeAt, Runnable then) {
        this.operation = operation;
        this.findings = findings;
        this.version = findings.version();
        this.side = findings.sourceSide();
        this.holding = findings.holding(side);
        this.finalizeAt = finalizeAt;
        this.then = then;
    }

    /** The value of the findings' version, once enough payloads are in hand; null if it fails its checksum. */
    static @Nullable Bytes verifiedValue(Findings findings) {
        ObjectInfo info = requireNonNull(findings.version().info());
        Bytes value = findings.holding(findings.sourceSide()).decode(info.valueSize());
        return value.size() == info.valueSize() && value.crc32c() == info.crc32c() ? value : null;
    }

    void open() {
        Preferences preferences = operation.preferences();
        Replicas inHand = holding.payloadsInHand();
        Replicas up = preferences.up(holding.placement);
        Replicas likely =
                holding.holders.minus(holding.spoiled).minus(holding.bare).intersection(up);
        Replicas certain = likely.intersection(holding.stocked);
        List<Integer> order = preferences.sources(holding.placement);
        order.removeIf(inHand::contains);
        order.sort(
                Comparator.comparingInt(replica -> certain.contains(replica) ? 0 : likely.contains(replica) ? 1 : 2));
        Command fetch = new Command.Fetch(findings.key(), version, finalizeAt > 0);
        new Round(operation, holding.placement, replica -> fetch, this)
                .open(order, Math.max(holding.payloadsLacking(), finalizeAt - inHand.count()), version.size());
    }

    @Override
    public boolean onAnswer(int replica, Answer answer) {
        if (answer instanceof Answer.Held higher) {
            findings.note(side, replica, higher);
            then.run();
            return true;
        }
        if (!(answer instanceof Answer.Fetched fetched)) {
            return false;
        }
        if (fetched.payload() == null && !holding.placement.isCoded() && holding.holders.contains(replica)) {
            passOver(replica);
            return false;
        }
        if (finalizeAt > 0) {
            holding.holders = holding.holders.with(replica);
        }
        boolean helps = fetched.payload() != null && holding.notePayload(replica, fetched.payload());
        if (holding.payloadsLacking() == 0 && holding.holders.count() >= finalizeAt) {
            then.run();
        }
        return helps;
    }

    @Override
    public void onOverdue() {
        if (++waits >= MAX_WAITS) {
            operation.restart();
        }
    }

    /** An ABD replica stores a tag and its value together, so one that has only the tag has a damaged disk. */
    private void passOver(int replica) {
        operation.noteLostCopy(holding.placement, replica, version.tag());
        lost = lost.with(replica);
        if (holding.holders.minus(lost).isEmpty()) {
            operation.restart();
        }
    }
}
