package farthing.protocols.proxy;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.layout.Layout;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The write phases: puts a version on a write quorum of the placement that takes writes, and in the background on its
 * other keepers, then tells them who holds it. ABD and tombstones need one phase; CAS prewrites, then finalizes.
 */
final class Spread<T> {
    private static final long MIN_LINGER_MILLIS = 1_000;

    private final Operation<T> operation;
    private final Key key;
    private final Version version;
    private final Holding holding;
    private final Preferences preferences;
    private final Replicas keepers;
    private final T result;
    private final List<Round> rounds = new ArrayList<>(2);
    private boolean settled;

    /** The operation ends with the result once the version is settled. */
    Spread(Operation<T> operation, Key key, Version version, Holding holding, T result) {
        this.operation = operation;
        this.key = key;
        this.version = version;
        this.holding = holding;
        this.preferences = operation.preferences();
        this.keepers = preferences.keepers(holding.placement, version);
        this.result = result;
    }

    /** A CAS tag that any replica has finalized was prewritten at a full quorum, and only needs finalizing. */
    static boolean needsValue(Version version, Holding holding) {
        return !version.isTombstone()
                && (!holding.placement.isCoded() || (holding.holders.isEmpty() && !holding.prewritten));
    }

    void start(@Nullable Bytes value) {
        if (version.isTombstone() || !(holding.layout instanceof Layout.Cas code)) {
            store(holding.encode(value));
        } else if (needsValue(version, holding)) {
            prewrite(code, holding.encode(value));
        } else {
            finalizeTag();
        }
    }

    private void store(IntFunction<@Nullable Payload> payloads) {
        Phase phase = new Phase(holding.holders, holding.layout.settleQuorum(), this::settle, replica -> {
            holding.holders = holding.holders.with(replica);
            holding.stocked = holding.stocked.with(replica);
        });
        phase.open(
                preferences.route().write(),
                keepers,
                replica -> new Command.Store(key, version, payloads.apply(replica)));
    }

    private void prewrite(Layout.Cas code, IntFunction<@Nullable Payload> fragments) {
        Phase phase = new Phase(
                Replicas.NONE,
                code.prewrite(),
                () -> {
                    holding.prewritten = true;
                    finalizeTag();
                },
                replica -> holding.stocked = holding.stocked.with(replica));
        phase.open(
                preferences.route().write(),
                keepers,
                replica -> new Command.Prewrite(key, version, requireNonNull(fragments.apply(replica))));
    }

    private void finalizeTag() {
        Command finalize = new Command.Finalize(key, version);
        Phase phase = new Phase(
                holding.holders,
                holding.layout.settleQuorum(),
                this::settle,
                replica -> holding.holders = holding.holders.with(replica));
        phase.open(preferences.route().finalizing(), Replicas.NONE, replica -> finalize);
    }

    private void settle() {
        settled = true;
        if (heardFromAll()) {
            announce();
            operation.succeed(result);
            return;
        }
        // Readers who cannot count a write quorum among their own replies should not wait for the slowest keeper.
        if (holding.layout.queryQuorum() < holding.layout.settleQuorum()) {
            announce();
        }
        long linger = Math.max(MIN_LINGER_MILLIS, 2 * rounds.get(0).patienceMillis());
        operation.succeedAndLinger(result, linger, this::announce);
    }

    private boolean heardFromAll() {
        return rounds.stream().allMatch(Round::heardFromAllAsked);
    }

    private void announce() {
        Command settle = new Command.Settle(key, version.tag(), holding.marks(keepers));
        Replicas told =
                rounds.stream().map(Round::asked).reduce(holding.holders.union(holding.stocked), Replicas::union);
        operation.tell(holding.placement, told, replica -> settle);
    }

    /** One round of acknowledgements, which goes on listening after its quorum. */
    private final class Phase implements Round.Listener {
        private final int quorum;
        private final Runnable onQuorum;
        private final IntConsumer onAck;
        private Replicas acknowledged;
        private Replicas full = Replicas.NONE;

        Phase(Replicas acknowledged, int quorum, Runnable onQuorum, IntConsumer onAck) {
            this.acknowledged = acknowledged;
            this.quorum = quorum;
            this.onQuorum = onQuorum;
            this.onAck = onAck;
        }

        void open(List<String> planned, Replicas background, IntFunction<Command> command) {
            List<Integer> order = preferences.order(holding.placement, planned);
            order.removeIf(acknowledged::contains);
            Round round = new Round(operation, holding.placement, command, this);
            rounds.add(round);
            round.open(order, quorum - acknowledged.count(), version.size());
            round.askAlso(
                    background.intersection(preferences.up(holding.placement)).minus(acknowledged));
        }

        @Override
        public boolean onAnswer(int replica, Answer answer) {
            boolean waiting = acknowledged.count() < quorum;
            if (answer instanceof Answer.Ack) {
                acknowledged = acknowledged.with(replica);
                onAck.accept(replica);
            } else if (answer instanceof Answer.Failed failed && failed.kind() == StorageException.Kind.FULL) {
                full = full.with(replica);
            }
            if (waiting && acknowledged.count() >= quorum) {
                rounds.forEach(Round::goIntoBackground);
                operation.endPhase();
                onQuorum.run();
            } else if (waiting && full.minus(acknowledged).count() > holding.placement.size() - quorum) {
                operation.fail(Failure.FULL);
            } else if (settled && heardFromAll()) {
                announce();
                operation.end();
            }
            return answer instanceof Answer.Ack;
        }
    }
}
