package farthing.protocols.proxy;

import farthing.protocols.layout.Layout;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.Poll;
import java.util.List;

/** Gives a new layout the counter floor of the old, so that later tags still exceed every purged tombstone. */
final class FloorCarrying extends Operation<Long> {
    private final Placement target;
    private final long floor;

    FloorCarrying(ProxyContext context, GroupId group, Placement target, long floor) {
        super(context, group);
        this.target = target;
        this.floor = floor;
    }

    @Override
    void begin() {
        Command raise = new Command.RaiseFloor(floor);
        Survey.Question everyone =
                new Survey.Question(preferences().order(target, List.of()), target.size(), replica -> raise);
        new Survey<>(Answer.Ack.class, acknowledged -> succeed(floor))
                .open(this, List.of(new Poll(target, target.greatest(Layout::settleQuorum))), placement -> everyone);
    }
}
