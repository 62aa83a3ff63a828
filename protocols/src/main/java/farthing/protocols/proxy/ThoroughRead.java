package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Reach;
import java.util.function.Consumer;

/**
 * A read of an eventual key that an upload's fate rests on. What it finds is durable and, with {@link Reach#ALL}, no
 * site has an earlier version any more.
 */
final class ThoroughRead {
    private ThoroughRead() {}

    static void start(
            ProxyContext context,
            GroupId group,
            Key key,
            boolean wantsValue,
            Reach reach,
            Consumer<Outcome<Found>> then) {
        long deadline = context.newDeadline();
        new Restore(context, group, key, reach == Reach.ALL).start(deadline, outcome -> {
            if (!(outcome instanceof Outcome.Done<Restore.Result> restored)) {
                then.accept(((Outcome.Failed<Restore.Result>) outcome).retyped());
                return;
            }
            Version version = restored.value().version();
            Outcome<Found> unsure = new Outcome.Failed<>(Failure.NO_QUORUM, false, outcome.rounds());
            if (reach == Reach.ALL && !restored.value().everywhere()) {
                then.accept(unsure);
            } else if (!wantsValue || version.isTombstone()) {
                then.accept(new Outcome.Done<>(new Found(version, null), outcome.rounds()));
            } else {
                new EventualRead(context, group, key, true, Found.NOTHING)
                        .start(
                                deadline,
                                read -> then.accept(
                                        read instanceof Outcome.Done<Found> found
                                                        && !found.value()
                                                                .version()
                                                                .equals(version)
                                                ? unsure
                                                : read.after(outcome.rounds())));
            }
        });
    }
}
