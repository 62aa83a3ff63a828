package farthing.actors.replica;

import farthing.actors.runtime.RareWarning;
import farthing.actors.runtime.Spawner;
import farthing.persistence.objects.TieredDisk;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a node with two tiers observed and organized, on the disk's threads. */
public final class TierActor extends AbstractBehavior<TierActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(TierActor.class);
    private static final Duration TICK = Duration.ofMillis(500);

    /** What the actor receives. */
    public sealed interface Command {}

    private record Tick() implements Command {}

    private record Observed(@Nullable Throwable failure) implements Command {}

    private record Organized(boolean worked, @Nullable Throwable failure) implements Command {}

    private final RareWarning failures = new RareWarning(LOG, "Cannot organize the tiers");
    private final TieredDisk disk;
    private final Executor diskThreads;
    private boolean observing;
    private boolean organizing;

    private TierActor(ActorContext<Command> context, TieredDisk disk, Executor diskThreads) {
        super(context);
        this.disk = disk;
        this.diskThreads = diskThreads;
    }

    public static void start(Spawner spawner, TieredDisk disk) {
        if (disk.hasTwoTiers()) {
            spawner.<Command>spawn("tiers", (context, timers) -> {
                timers.startTimerWithFixedDelay(new Tick(), TICK);
                return new TierActor(context, disk, spawner.diskThreads());
            });
        }
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Tick.class, tick -> organizing ? observe() : organize())
                .onMessage(Observed.class, observed -> {
                    observing = false;
                    return report(observed.failure());
                })
                .onMessage(Organized.class, organized -> {
                    organizing = false;
                    return organized.worked() ? organize() : report(organized.failure());
                })
                .build();
    }

    private Behavior<Command> organize() {
        organizing = true;
        getContext()
                .pipeToSelf(
                        CompletableFuture.supplyAsync(disk::organize, diskThreads),
                        (worked, failure) -> new Organized(failure == null && worked, failure));
        return this;
    }

    private Behavior<Command> observe() {
        if (!observing) {
            observing = true;
            getContext()
                    .pipeToSelf(
                            CompletableFuture.runAsync(disk::observe, diskThreads),
                            (done, failure) -> new Observed(failure));
        }
        return this;
    }

    private Behavior<Command> report(@Nullable Throwable failure) {
        if (failure != null) {
            failures.report(failure);
        }
        return this;
    }
}
