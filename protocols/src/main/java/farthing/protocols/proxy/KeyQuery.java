package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;

/** Finds what a listing would of a single key, so that a sweep knows a copy's size before it starts one. */
final class KeyQuery extends Operation<Findings> {
    private final Key key;

    KeyQuery(ProxyContext context, GroupId group, Key key) {
        super(context, group);
        this.key = key;
    }

    @Override
    void begin() {
        Preferences preferences = preferences();
        Command query = new Command.Query(key, false, Tag.ZERO);
        new Survey<>(Answer.Held.class, survey -> succeed(Findings.of(key, survey)))
                .open(
                        this,
                        view().polls(key),
                        placement -> new Survey.Question(
                                preferences.order(placement, preferences.route().read()), 0, replica -> query));
    }
}
