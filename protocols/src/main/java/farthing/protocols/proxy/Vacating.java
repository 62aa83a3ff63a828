package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.view.Placement;
import farthing.protocols.view.StoreId;

/** Takes this node's copy of a version out of the other sites' location tables. */
final class Vacating extends Operation<Tag> {
    private final long store;
    private final Key key;
    private final Tag tag;

    Vacating(ProxyContext context, StoreId store, Key key, Tag tag) {
        super(context, store.group());
        this.store = store.store();
        this.key = key;
        this.tag = tag;
    }

    @Override
    boolean isUpkeep() {
        return true;
    }

    @Override
    void begin() {
        Placement placement = view().placementOf(store);
        if (placement != null && placement.nodes().contains(context.self)) {
            Replicas self = Replicas.NONE.with(placement.nodes().indexOf(context.self));
            Command lost = new Command.Relocated(key, tag, Replicas.NONE, self);
            tell(placement, preferences().up(placement).minus(self), replica -> lost);
        }
        succeed(tag);
    }
}
