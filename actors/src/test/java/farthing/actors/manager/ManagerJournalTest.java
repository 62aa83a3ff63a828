package farthing.actors.manager;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import farthing.actors.TestNodes;
import farthing.actors.journal.Journal;
import farthing.actors.journal.JournalSetup;
import farthing.actors.journal.VoterActor;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.PekkoConfig;
import farthing.persistence.votes.LevelDbVoteStore;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.Instruction;
import farthing.protocols.layout.Layout;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Target;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.proxy.Swept;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.View;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Managers at different sites, on the real journal plugin and LevelDB voters. */
class ManagerJournalTest {
    private static final GroupId GROUP = new GroupId(1, 0);

    private final TestNodes cluster = new TestNodes();
    private final List<Journal> journals = new ArrayList<>();
    private final List<LevelDbVoteStore> stores = new ArrayList<>();
    private final List<ActorSystem<?>> systems = new ArrayList<>();
    private final TestProbe<Object> waiting = cluster.kit.createTestProbe();
    private final Set<GroupState> persisted = ConcurrentHashMap.newKeySet();
    private final GroupState first = GroupState.first(target(1, 2, 2));

    @BeforeEach
    void start(@TempDir Path folder) {
        for (TestNodes.Parts node : cluster.nodes) {
            LevelDbVoteStore store =
                    LevelDbVoteStore.open(folder.resolve(node.id().toString()));
            stores.add(store);
            VoterActor.start(node.spawner(), node.state(), node.link(), store, voters -> {});
            journals.add(new Journal(node.spawner(), node.state(), node.link(), voters -> {}));
            node.link()
                    .subscribe(
                            ControlMessage.Petition.class,
                            delivery -> persisted.addAll(
                                    ((Instruction.Report) delivery.open().instruction())
                                            .states()
                                            .values()));
        }
        cluster.found();
    }

    @AfterEach
    void stop() {
        systems.forEach(ActorSystem::terminate);
        systems.forEach(
                system -> system.getWhenTerminated().toCompletableFuture().join());
        cluster.close();
        stores.forEach(LevelDbVoteStore::close);
    }

    @Test
    void aManagerStartedAtAnotherSiteFindsItsEpochsAlsoBehindASnapshot() {
        ActorRef<ManagerActor.Command> here = managerAt(0);
        int moves = 35;
        for (int move = 1; move <= moves; move++) {
            drive(here, target(move + 1, 2 + move % 2, 2));
        }
        assertThat(stores).anyMatch(store -> store.trimmedUpTo("group-" + GROUP) > 0);

        GroupState there = drive(managerAt(2), target(moves + 2, 1, 3));

        assertThat(there.manager()).isEqualTo(cluster.nodes.get(2).id());
        assertThat(there.view().epoch()).isEqualTo(1 + 2 * (moves + 1));
    }

    @Test
    void ofTwoLiveCopiesOnlyOneCanPersistEachEvent() {
        ActorRef<ManagerActor.Command> outdated = managerAt(0);
        ActorRef<ManagerActor.Command> rival = managerAt(1);
        drive(outdated, target(1, 2, 2));
        GroupState moved = drive(rival, target(2, 1, 3));

        // It still believes in epoch 1, and proposes its own epoch 2.
        GroupState last = drive(outdated, target(3, 3, 1));

        assertThat(moved.view().epoch()).isEqualTo(3);
        assertThat(last.view().epoch()).isEqualTo(5);
        assertThat(persisted).extracting(GroupState::sequence).doesNotHaveDuplicates();
        assertThat(persisted.stream().map(GroupState::view).distinct())
                .extracting(View::epoch)
                .containsExactlyInAnyOrder(1L, 2L, 3L, 4L, 5L);
    }

    /** Asks again and again, as a steward does whose catalog never changes, until the target is reached. */
    private GroupState drive(ActorRef<ManagerActor.Command> manager, Target target) {
        return waiting.awaitAssert(TestNodes.PATIENCE, Duration.ofMillis(10), () -> {
            manager.tell(new ManagerActor.Reconcile(new Group(target, first), new NodeId(1)));
            return persisted.stream()
                    .filter(state -> new Group(target, state).isSettled())
                    .findAny()
                    .orElseThrow(AssertionError::new);
        });
    }

    private ActorRef<ManagerActor.Command> managerAt(int index) {
        TestNodes.Parts node = cluster.nodes.get(index);
        ActorRef<ProxyActor.Command> emptyGroup = cluster.kit.spawn(Behaviors.receiveMessage(command -> {
            ((ProxyActor.Sweep) command).result().complete(new Outcome.Done<>(new Swept(null, 0, 0), 0));
            return Behaviors.same();
        }));
        Config local = ConfigFactory.parseString("pekko.actor.provider = local").withFallback(PekkoConfig.SITE);
        ActorSystem<ManagerActor.Command> system = ActorSystem.create(
                ManagerActor.create(GROUP, new ManagerActor.Parts(node.state(), node.link(), emptyGroup)),
                "site",
                ActorSystemSetup.create(BootstrapSetup.create(local), new JournalSetup(journals.get(index))));
        systems.add(system);
        return system;
    }

    private Target target(long revision, int read, int write) {
        List<NodeId> nodes = cluster.nodes.stream().map(TestNodes.Parts::id).toList();
        return new Target(revision, new Layout.Abd(TestNodes.SITES, read, write), nodes, Map.of(), false, 0);
    }
}
