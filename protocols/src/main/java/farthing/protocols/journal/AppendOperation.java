package farthing.protocols.journal;

import farthing.protocols.journal.JournalResult.OfAppend;
import farthing.protocols.journal.JournalResult.Taken;
import farthing.protocols.journal.JournalResult.Unavailable;
import farthing.protocols.journal.JournalResult.Written;
import java.util.List;
import java.util.function.Consumer;

/** Decides one slot, for this writer's value if the slot is still free. */
final class AppendOperation extends Operation<OfAppend> implements Proposer.Sponsor {
    private final OwnedSlots owned;
    private final String stream;
    private final Proposal own;
    private boolean offered;

    AppendOperation(
            ClientState client,
            OwnedSlots owned,
            String stream,
            Proposal own,
            long nowMillis,
            Consumer<OfAppend> callback) {
        super(client, nowMillis, callback);
        this.owned = owned;
        this.stream = stream;
        this.own = own;
    }

    @Override
    void begin(long nowMillis) {
        Proposer proposer = new Proposer(this, stream, List.of(own.sequence()), this);
        if (owned.claim(stream, own.sequence())) {
            proposer.accept(client.ownedBallot(), List.of(fill()), nowMillis);
        } else {
            proposer.prepare(nowMillis);
        }
    }

    @Override
    public Proposal fill() {
        offered = true;
        return own;
    }

    @Override
    public void chosen(List<Proposal> proposals, long nowMillis) {
        if (proposals.get(0).writer().equals(own.writer())) {
            owned.won(stream, own.sequence());
            finish(new Written());
        } else {
            finish(new Taken());
        }
    }

    @Override
    public void trimmed(long nowMillis) {
        // Once the value is out, a reader may have finished it and put it into the very snapshot that hides it.
        finish(
                offered
                        ? new Unavailable("a snapshot replaced the slot before this append learned whose value it held")
                        : new Taken());
    }

    @Override
    OfAppend unavailable(Unavailable unavailable) {
        return unavailable;
    }
}
