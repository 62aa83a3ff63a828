package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Marks;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import farthing.protocols.view.Placement;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;

/**
 * Tells replicas of a version that is durable, then tells its keepers who has not heard. The keepers repair the key
 * until everybody has.
 */
final class Spreading implements Round.Listener {
    private static final long MIN_LINGER_MILLIS = 1_000;

    private final Operation<?> operation;
    private final Placement placement;
    private final Key key;
    private final Version version;
    private final Replicas repairers;
    private final Replicas holders;

    private Replicas aware;
    private Replicas awaited = Replicas.NONE;
    private Runnable afterLast = () -> {};

    Spreading(
            Operation<?> operation,
            Placement placement,
            Key key,
            Version version,
            Replicas keepers,
            Replicas holders,
            Replicas repairers) {
        this.operation = operation;
        this.placement = placement;
        this.key = key;
        this.version = version;
        this.repairers = repairers;
        this.holders = holders;

        this.aware = keepers;
    }

    /** Runs {@code done} if there is nobody to tell. Otherwise the operation lingers, for the time given to it. */
    void tellInBackground(Replicas rest, IntFunction<Command> command, Runnable done, LongConsumer linger) {
        if (rest.isEmpty()) {
            announce();
            done.run();
            return;
        }
        afterLast = operation::end;
        Round round = open(rest, command);
        round.goIntoBackground();
        linger.accept(Math.max(MIN_LINGER_MILLIS, 2 * round.patienceMillis()));
    }

    /** Goes on once all have answered, or the rest are overdue. */
    void tell(Replicas alreadyAware, Replicas rest, IntFunction<Command> command, Runnable then) {
        aware = aware.union(alreadyAware);
        afterLast = then;
        if (rest.isEmpty()) {
            finish();
        } else {
            open(rest, command);
        }
    }

    boolean hasReachedAll() {
        return aware.count() == placement.size();
    }

    /** Every replica repairs a tombstone, since each must know that all have it before it may purge. */
    void announce() {
        if (!repairers.isEmpty()) {
            Marks marks = new Marks(holders, Replicas.firstOf(placement.size()).minus(aware));
            Command settle = new Command.Settle(key, version.tag(), marks);
            operation.tell(placement, version.isTombstone() ? aware : repairers, replica -> settle);
        }
    }

    @Override
    public boolean onAnswer(int replica, Answer answer) {
        aware = answer instanceof Answer.Ack ? aware.with(replica) : aware;
        awaited = awaited.minus(Replicas.NONE.with(replica));
        if (awaited.isEmpty()) {
            finish();
        }
        return true;
    }

    @Override
    public void onOverdue() {
        finish();
    }

    private Round open(Replicas rest, IntFunction<Command> command) {
        awaited = rest;
        Round round = new Round(operation, placement, command, this);
        round.open(rest.toList(), rest.count(), version.size());
        return round;
    }

    private void finish() {
        announce();
        afterLast.run();
    }
}
