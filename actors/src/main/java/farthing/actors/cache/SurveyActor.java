package farthing.actors.cache;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.actors.runtime.Ticker;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.SiteCache;
import farthing.protocols.ring.Terms;
import farthing.protocols.sizing.Allowance;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Asks every site's coordinator how its cache stands. On the directory's node it does so each round, and resizes. */
final class SurveyActor extends AbstractBehavior<SurveyActor.Command> {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final long ASK_AGAIN_MILLIS = 400;

    /** Long enough for a new coordinator to open its ring. */
    private static final long PATIENCE_MILLIS = 6_500;

    private static final int MAX_RUNNING = 256;

    sealed interface Command {}

    record Ask(CompletableFuture<Map<String, SiteCache>> result) implements Command {}

    private record Arrived(Delivery<CacheMessage.CacheSurveyed> delivery) implements Command {}

    private record Tick() implements Command {}

    private record CatalogChanged() implements Command {}

    private static final class Running {
        final Catalog catalog;
        final Consumer<Map<String, SiteCache>> then;
        final Map<String, SiteCache> answers = new TreeMap<>();
        final long deadline = Clock.now() + PATIENCE_MILLIS;
        long askAt = Long.MIN_VALUE;

        Running(Catalog catalog, Consumer<Map<String, SiteCache>> then) {
            this.catalog = catalog;
            this.then = then;
        }
    }

    private final ClusterState state;
    private final Link link;
    private final Ticker<Command> ticker;
    private final Map<Long, Running> running = new HashMap<>();
    private long lastId = ThreadLocalRandom.current().nextLong() >>> 2;
    private long nextRoundAt;
    private boolean sizing;

    private SurveyActor(ActorContext<Command> context, TimerScheduler<Command> timers, ClusterState state, Link link) {
        super(context);
        this.state = state;
        this.link = link;
        this.ticker = new Ticker<>(timers, new Tick(), TICK);
    }

    static ActorRef<Command> start(Spawner spawner, ClusterState state, Link link) {
        ActorRef<Command> actor =
                spawner.spawn("cache-survey", (context, timers) -> new SurveyActor(context, timers, state, link));
        link.subscribe(CacheMessage.CacheSurveyed.class, delivery -> actor.tell(new Arrived(delivery)));
        state.afterEachChange(() -> actor.tell(new CatalogChanged()));
        return actor;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::handle).build();
    }

    private Behavior<Command> handle(Command command) {
        Catalog catalog = state.catalog();
        if (command instanceof Ask ask) {
            if (catalog == null || !Terms.areNeeded(catalog)) {
                ask.result().complete(Map.of());
            } else if (running.size() >= MAX_RUNNING) {
                ask.result().completeExceptionally(new RejectedExecutionException());
            } else {
                running.put(++lastId, new Running(catalog, ask.result()::complete));
            }
        } else if (command instanceof Arrived arrived) {
            CacheMessage.CacheSurveyed answer = arrived.delivery().open();
            Optional.ofNullable(running.get(answer.id()))
                    .ifPresent(survey -> survey.answers.put(answer.site(), answer.cache()));
        }
        boolean sized = catalog != null
                && catalog.caching().allowances().values().stream().anyMatch(Allowance::isSized);
        if (catalog != null && sized) {
            resizeIfDue(catalog);
        }
        running.entrySet().removeIf(survey -> advance(survey.getKey(), survey.getValue()));
        return ticker.keepGoingIf(sized || !running.isEmpty());
    }

    private void resizeIfDue(Catalog catalog) {
        if (!sizing && Clock.now() >= nextRoundAt && state.oversees(link.peers())) {
            sizing = true;
            nextRoundAt = Clock.now() + Terms.roundOf(catalog).toMillis();
            running.put(++lastId, new Running(catalog, sites -> {
                sizing = false;
                SiteCache.resize(catalog, sites).forEach(link::instruct);
            }));
        }
    }

    /** Returns whether the survey has ended. Any node of a site may be its coordinator's, so all are asked. */
    private boolean advance(long id, Running survey) {
        List<NodeEntry> awaited = survey.catalog.members().stream()
                .filter(node -> link.peers().isUp(node.id())
                        && !survey.answers.containsKey(node.member().site()))
                .toList();
        if (awaited.isEmpty() || Clock.now() >= survey.deadline) {
            survey.then.accept(survey.answers);
            return true;
        }
        if (Clock.now() >= survey.askAt) {
            survey.askAt = Clock.now() + ASK_AGAIN_MILLIS;
            awaited.forEach(node -> link.send(node.id(), new CacheMessage.CacheSurvey(id, survey.catalog.version())));
        }
        return false;
    }
}
