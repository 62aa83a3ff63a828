package farthing.actors.directory;

import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.autopilot.Autopilot;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.meter.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** On the directory's node, has {@link Autopilot} review the meters, and hands its decisions to the directory. */
public final class AutopilotActor extends AbstractBehavior<AutopilotActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(AutopilotActor.class);
    private static final Duration TICK = Duration.ofSeconds(1);

    /** What the autopilot's actor receives. */
    public sealed interface Command {}

    private record Tick() implements Command {}

    private record Reviewed(List<Instruction> instructions) implements Command {}

    /** What the actor works with. */
    public record Parts(
            ClusterState state,
            Link link,
            Supplier<CompletionStage<Statement>> statements,
            Duration lastingRoundTrip) {}

    private final Parts parts;
    private final Executor planner;

    /** Null unless this node oversees. While a review runs, only the planner's thread touches it. */
    private @Nullable Autopilot autopilot;

    private boolean reviewing;

    private AutopilotActor(ActorContext<Command> context, Parts parts, Executor planner) {
        super(context);
        this.parts = parts;
        this.planner = planner;
    }

    public static void start(Spawner spawner, Parts parts) {
        spawner.<Command>spawn("autopilot", (context, timers) -> {
            timers.startTimerWithFixedDelay(new Tick(), TICK);
            return new AutopilotActor(context, parts, spawner.plannerThread());
        });
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Tick.class, tick -> reviewIfDue())
                .onMessage(Reviewed.class, reviewed -> {
                    reviewing = false;
                    reviewed.instructions().forEach(parts.link()::instruct);
                    return this;
                })
                .build();
    }

    private Behavior<Command> reviewIfDue() {
        Catalog catalog = parts.state().catalog();
        if (catalog == null || !parts.state().oversees(parts.link().peers())) {
            autopilot = null;
            return this;
        }
        Autopilot present = autopilot == null ? new Autopilot(parts.lastingRoundTrip()) : autopilot;
        autopilot = present;
        long now = Clock.now();
        if (!reviewing && present.isDue(catalog, now)) {
            reviewing = true;
            getContext()
                    .pipeToSelf(
                            parts.statements()
                                    .get()
                                    .thenApplyAsync(statement -> present.review(statement, now), planner),
                            (instructions, failure) -> {
                                if (failure != null) {
                                    LOG.warn("The autopilot skipped a round", failure);
                                }
                                return new Reviewed(failure == null ? instructions : List.of());
                            });
        }
        return this;
    }
}
