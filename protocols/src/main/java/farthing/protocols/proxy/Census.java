package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.Poll;
import farthing.protocols.view.View;
import java.util.List;

/** Finds the highest tag that any replica of a stable group has finalized for a key. It needs every one of them. */
final class Census extends Operation<Tag> {
    private final Key key;

    Census(ProxyContext context, GroupId group, Key key) {
        super(context, group);
        this.key = key;
    }

    @Override
    boolean isUpkeep() {
        return true;
    }

    @Override
    void begin() {
        if (!(view() instanceof View.Stable stable)) {
            fail(Failure.SUPERSEDED);
            return;
        }
        Placement placement = stable.placement();
        Command query = new Command.Query(key, false, Tag.ZERO);
        new Survey<>(
                        Answer.Held.class,
                        survey -> succeed(Findings.of(key, survey).version().tag()))
                .open(
                        this,
                        List.of(new Poll(placement, placement.size())),
                        polled -> new Survey.Question(preferences().order(polled, List.of()), 0, replica -> query));
    }
}
