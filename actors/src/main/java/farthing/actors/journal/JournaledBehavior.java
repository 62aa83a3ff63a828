package farthing.actors.journal;

import farthing.protocols.data.Bytes;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.apache.pekko.actor.typed.BackoffSupervisorStrategy;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.persistence.typed.EventAdapter;
import org.apache.pekko.persistence.typed.EventSeq;
import org.apache.pekko.persistence.typed.PersistenceId;
import org.apache.pekko.persistence.typed.SnapshotAdapter;
import org.apache.pekko.persistence.typed.javadsl.EventSourcedBehavior;

/**
 * A persistent actor on the replicated journal, whose state is empty until its first event. When a write fails, as it
 * does for the slower of two live copies, it restarts and replays.
 */
public abstract class JournaledBehavior<C, E, S> extends EventSourcedBehavior<C, E, Optional<S>> {
    private static final int EVENTS_PER_SNAPSHOT = 64;
    private static final BackoffSupervisorStrategy RESTART = SupervisorStrategy.restartWithBackoff(
                    Duration.ofMillis(100), Duration.ofSeconds(1), 0.5)
            .withLoggingEnabled(false);

    /** A stored format. */
    public record Format<T>(Function<T, byte[]> encode, Function<byte[], T> decode) {}

    private final Format<E> events;
    private final Format<S> states;

    protected JournaledBehavior(String stream, Format<E> events, Format<S> states) {
        super(PersistenceId.ofUniqueId(stream), RESTART);
        this.events = events;
        this.states = states;
    }

    @Override
    public final Optional<S> emptyState() {
        return Optional.empty();
    }

    @Override
    public final boolean shouldSnapshot(Optional<S> state, E event, long sequence) {
        return sequence % EVENTS_PER_SNAPSHOT == 0;
    }

    @Override
    public final EventAdapter<E, Bytes> eventAdapter() {
        return new EventAdapter<>() {
            @Override
            public Bytes toJournal(E event) {
                return Bytes.wrap(events.encode().apply(event));
            }

            @Override
            public String manifest(E event) {
                return "";
            }

            @Override
            public EventSeq<E> fromJournal(Bytes stored, String manifest) {
                return EventSeq.single(events.decode().apply(stored.array()));
            }
        };
    }

    @Override
    public final SnapshotAdapter<Optional<S>> snapshotAdapter() {
        return new SnapshotAdapter<>() {
            @Override
            public Object toJournal(Optional<S> state) {
                return Bytes.wrap(states.encode().apply(state.orElseThrow()));
            }

            @Override
            public Optional<S> fromJournal(Object stored) {
                return Optional.of(states.decode().apply(((Bytes) stored).array()));
            }
        };
    }
}
