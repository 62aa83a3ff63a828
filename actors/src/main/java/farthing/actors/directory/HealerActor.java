package farthing.actors.directory;

import farthing.actors.journal.Journal;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Overseer;
import farthing.protocols.journal.JournalResult;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import farthing.protocols.planner.Plan;
import farthing.protocols.policy.Policy;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** On the directory's node, carries out what {@link Overseer} asks for: presence, new plans and new voters. */
public final class HealerActor extends AbstractBehavior<HealerActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(HealerActor.class);
    private static final Duration TICK = Duration.ofSeconds(1);

    /** What the healer receives. */
    public sealed interface Command {}

    private record Tick() implements Command {}

    private record Planned(
            long bucket, Question question, @Nullable Plan plan) implements Command {}

    private record VotersTended(@Nullable Voters confirmed) implements Command {}

    /** All that a plan depends on, so that the planner is not asked the same thing twice. */
    private record Question(Policy policy, Topology topology, Set<String> sites) {}

    private final ClusterState state;
    private final Link link;
    private final Journal journal;
    private final Executor planner;
    private final Overseer overseer;
    private final Map<Long, Planned> plans = new HashMap<>();
    private boolean planning;
    private boolean tendingVoters;

    private HealerActor(
            ActorContext<Command> context,
            ClusterState state,
            Link link,
            Journal journal,
            Executor planner,
            Duration lostAfter) {
        super(context);
        this.state = state;
        this.link = link;
        this.journal = journal;
        this.planner = planner;
        this.overseer = new Overseer(lostAfter);
    }

    public static void start(Spawner spawner, ClusterState state, Link link, Journal journal, Duration lostAfter) {
        spawner.<Command>spawn("healer", (context, timers) -> {
            timers.startTimerWithFixedDelay(new Tick(), TICK);
            return new HealerActor(context, state, link, journal, spawner.plannerThread(), lostAfter);
        });
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Tick.class, tick -> review())
                .onMessage(Planned.class, planned -> {
                    planning = false;
                    plans.put(planned.bucket(), planned);
                    return this;
                })
                .onMessage(VotersTended.class, tended -> {
                    tendingVoters = false;
                    if (tended.confirmed() != null) {
                        link.instruct(
                                new Instruction.ConfirmVoters(tended.confirmed().nodes()));
                    }
                    return this;
                })
                .build();
    }

    private Behavior<Command> review() {
        Catalog catalog = state.catalog();
        Voters voters = state.voters();
        if (catalog == null || voters == null || !Overseer.oversees(state.self().id(), voters, link.peers())) {
            overseer.pause();
            return this;
        }
        overseer.review(catalog, link.peers(), Clock.now()).forEach(link::instruct);
        replan(catalog);
        tendVoters(catalog, voters);
        return this;
    }

    private void replan(Catalog catalog) {
        List<Bucket> stranded = catalog.buckets().values().stream()
                .filter(bucket -> Overseer.isStranded(catalog, bucket))
                .toList();
        plans.keySet().retainAll(stranded.stream().map(Bucket::id).collect(Collectors.toSet()));
        for (Bucket bucket : stranded) {
            Question question = new Question(bucket.policy(), catalog.planningTopology(), catalog.activeSites());
            Planned known = plans.get(bucket.id());
            if (known == null || !known.question().equals(question)) {
                plan(bucket, question);
            } else if (known.plan() != null) {
                link.instruct(new Instruction.Replan(bucket.id(), bucket.policy(), known.plan()));
            }
        }
    }

    private void plan(Bucket bucket, Question question) {
        if (planning) {
            return;
        }
        planning = true;
        getContext()
                .pipeToSelf(
                        CompletableFuture.supplyAsync(
                                () -> Overseer.planAmong(question.sites(), question.topology(), bucket), planner),
                        (plan, failure) -> {
                            if (failure != null) {
                                LOG.warn(
                                        "Bucket {} has lost a site and cannot be rebuilt elsewhere: {}",
                                        bucket.name(),
                                        failure.getMessage());
                            }
                            return new Planned(bucket.id(), question, plan);
                        });
    }

    private void tendVoters(Catalog catalog, Voters voters) {
        if (tendingVoters) {
            return;
        }
        List<NodeId> wanted = Overseer.wantedVoters(catalog, voters);
        if (!wanted.equals(voters.nodes())) {
            tendingVoters = true;
            getContext().pipeToSelf(journal.replaceVoters(wanted), (result, failure) -> new VotersTended(null));
        } else if (!voters.nodes().equals(catalog.voters())) {
            tendingVoters = true;
            getContext()
                    .pipeToSelf(
                            journal.confirmVoters(),
                            (result, failure) -> new VotersTended(
                                    result instanceof JournalResult.AllOpen all
                                            ? all.voters()
                                            : result instanceof JournalResult.MajorityOpen most
                                                    ? most.voters()
                                                    : null));
        }
    }
}
