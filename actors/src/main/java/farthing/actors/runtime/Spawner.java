package farthing.actors.runtime;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Starts one node's actors in the process's core system, and stops them together. */
public final class Spawner {
    /** For work that waits for a disk. */
    public static final DispatcherSelector DISK = DispatcherSelector.fromConfig("farthing.disk-dispatcher");

    /** For a busy actor that waits for a disk. A pool would pass it from one cold thread to the next. */
    public static final DispatcherSelector OWN_THREAD = DispatcherSelector.fromConfig("farthing.own-thread");

    private static final DispatcherSelector PLANNER = DispatcherSelector.fromConfig("farthing.planner-dispatcher");
    private static final AtomicInteger NODES = new AtomicInteger();

    private final ActorSystem<?> system;
    private final String prefix = "node" + NODES.incrementAndGet() + "-";
    private final List<ActorRef<?>> actors = new CopyOnWriteArrayList<>();

    public Spawner(ActorSystem<?> system) {
        this.system = system;
    }

    public <T> ActorRef<T> spawn(String name, BiFunction<ActorContext<T>, TimerScheduler<T>, Behavior<T>> actor) {
        return spawn(name, Props.empty(), actor);
    }

    /** An actor that fails goes on with its next message: a restarted proxy would use its writer ids again. */
    public <T> ActorRef<T> spawn(
            String name, Props props, BiFunction<ActorContext<T>, TimerScheduler<T>, Behavior<T>> actor) {
        Behavior<T> timed = Behaviors.setup(context -> Behaviors.withTimers(timers -> actor.apply(context, timers)));
        Behavior<T> behavior = Behaviors.supervise(timed).onFailure(SupervisorStrategy.resume());
        ActorRef<T> started = system.systemActorOf(behavior, prefix + name, props);
        actors.add(started);
        return started;
    }

    public ActorSystem<?> system() {
        return system;
    }

    public Executor diskThreads() {
        return system.dispatchers().lookup(DISK);
    }

    /** For searches that can take seconds. */
    public Executor plannerThread() {
        return system.dispatchers().lookup(PLANNER);
    }

    public void stopAll() {
        actors.forEach(actor -> Adapter.toClassic(actor).tell(org.apache.pekko.actor.PoisonPill.getInstance(), null));
    }
}
