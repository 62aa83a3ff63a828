package farthing.protocols.directory;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.journal.Voters;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.planner.Plan;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HealingTest {
    private static final Instruction TIDY = new Instruction.Tidy();
    private static final Policy EVENTUAL = new Policy(
            0,
            Slo.NONE,
            null,
            null,
            Map.of(),
            null,
            null,
            Piloting.DEFAULT,
            null,
            new EventualSettings(List.of(), null, null, 1),
            null);

    @Test
    void groupsSpreadOverASitesNodesAndAJoinerTakesOnlyItsShare() {
        TestDirectory directory = new TestDirectory("a", "a");
        List<Group> before = directory.put("one", TestDirectory.pinned("a")).groups();
        assertThat(directory.load("one")).isEqualTo(Map.of(1L, 3L, 2L, 3L));

        directory.ask(new Instruction.Join(TestDirectory.member(3, "a"), TestDirectory.TOPOLOGY));
        directory.ask(TIDY);

        assertThat(directory.load("one")).isEqualTo(Map.of(1L, 2L, 2L, 2L, 3L, 2L));
        assertThat(directory.bucket("one").groups())
                .filteredOn(group -> !before.contains(group) || !group.isSettled())
                .hasSize(2);
    }

    @Test
    void aDrainedNodeIsForgottenOnlyWhenNeitherDataNorAVoteIsLeftOnIt() {
        TestDirectory directory = new TestDirectory("a", "a");
        directory.put("one", TestDirectory.pinned("a"));
        directory.ask(new Instruction.Drain(new NodeId(1)));
        directory.ask(TIDY);
        directory.finishMoves("one");
        directory.ask(TIDY);
        assertThat(directory.status(1)).isEqualTo(NodeEntry.Status.DRAINING);

        directory.ask(new Instruction.ConfirmVoters(wantedVoters(directory)));
        directory.ask(TIDY);

        assertThat(directory.status(1)).isEqualTo(NodeEntry.Status.REMOVED);
        assertThat(directory
                        .ask(new Instruction.Join(TestDirectory.member(1, "a"), TestDirectory.TOPOLOGY))
                        .succeeded())
                .isFalse();
        assertThat(directory.ask(new Instruction.Drain(new NodeId(2))).message())
                .contains("last active node");
    }

    @Test
    void aNewNodeAtAnOldAddressTakesOverItsGroupsAndItsVote() {
        TestDirectory directory = new TestDirectory("a", "b", "c");
        directory.put("one", TestDirectory.pinned("a", "b", "c"));

        directory.ask(new Instruction.Join(
                new Member(new NodeId(9), "b", TestDirectory.member(2, "b").address()), TestDirectory.TOPOLOGY));

        assertThat(directory.bucket("one").isMoving())
                .as("from the amendment that lists it")
                .isTrue();
        assertThat(directory.load("one")).containsOnlyKeys(1L, 9L, 3L);
        assertThat(wantedVoters(directory)).extracting(NodeId::value).containsExactlyInAnyOrder(1L, 9L, 3L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anEventualBucketDoesNotWaitForAReplacedDiskThatIsAlsoRemoved(boolean removedFirst) {
        TestDirectory directory = new TestDirectory("a", "b", "c");
        directory.put("one", EVENTUAL);
        Instruction remove = new Instruction.Drain(new NodeId(3));
        Instruction replace = new Instruction.Join(
                new Member(new NodeId(9), "c", TestDirectory.member(3, "c").address()), TestDirectory.TOPOLOGY);

        (removedFirst ? List.of(remove, replace) : List.of(replace, remove))
                .forEach(instruction ->
                        assertThat(directory.ask(instruction).succeeded()).isTrue());

        assertThat(directory.bucket("one").groups())
                .allSatisfy(group -> assertThat(group.target().abandoned()).containsExactly(new NodeId(3)));
    }

    @Test
    void aLostSiteStrandsPlannedBucketsWhilePinnedOnesWaitForIt() {
        TestDirectory directory = new TestDirectory("a", "b", "c", "d");
        directory.put("planned", Policy.DEFAULT);
        directory.put("pinned", TestDirectory.pinned("a", "b", "c"));
        assertThat(Overseer.obstacleToDraining(directory.catalog, new NodeId(2)))
                .get()
                .asString()
                .contains("bucket pinned");

        directory.ask(new Instruction.SetPresence(new NodeId(2), true));
        directory.ask(TIDY);
        Bucket planned = directory.bucket("planned");
        assertThat(Overseer.isStranded(directory.catalog, planned)).isTrue();
        Plan plan = Overseer.planAmong(directory.catalog.activeSites(), TestDirectory.TOPOLOGY, planned);
        directory.ask(new Instruction.Replan(planned.id(), planned.policy(), plan));

        assertThat(directory.load("planned")).containsOnlyKeys(1L, 3L, 4L);
        assertThat(directory.bucket("pinned").isMoving()).isFalse();
    }

    @Test
    void aNodeIsLostOnlyAfterBeingDownForTheWholeTimeAndReturnsWhenItIsUp() {
        TestDirectory directory = new TestDirectory("a", "b", "c");
        Overseer overseer = new Overseer(Duration.ofSeconds(10));
        NodeId flaky = new NodeId(3);

        assertThat(overseer.review(directory.catalog, down(flaky), 0)).isEmpty();
        assertThat(overseer.review(directory.catalog, down(), 9_000)).isEmpty();
        assertThat(overseer.review(directory.catalog, down(flaky), 10_000)).isEmpty();
        assertThat(overseer.review(directory.catalog, down(flaky), 20_000))
                .containsExactly(new Instruction.SetPresence(flaky, true));

        directory.ask(new Instruction.SetPresence(flaky, true));
        assertThat(wantedVoters(directory)).as("nobody can take its vote").isEqualTo(directory.catalog.voters());
        assertThat(overseer.review(directory.catalog, down(), 21_000))
                .containsExactly(new Instruction.SetPresence(flaky, false));
    }

    @ParameterizedTest
    @CsvSource({
        "a, 1, 1",
        "a a, 2, 1",
        "a a b, 3, 2",
        "a a b c, 3, 3",
        "a b c d, 3, 3",
        "a b c d e f, 5, 5",
        "a a a b b b, 5, 2"
    })
    void votersAreInAsManySitesAsThereAre(String sites, int voters, int votingSites) {
        Catalog catalog = new TestDirectory(sites.split(" ", -1)).catalog;

        assertThat(catalog.voters()).hasSize(voters);
        assertThat(catalog.voters().stream()
                        .map(voter -> catalog.nodes().get(voter).member().site())
                        .distinct())
                .hasSize(votingSites);
    }

    @Test
    void aJoinerBringsItsSiteAndATopologyMayNotDropOneInUse() {
        TestDirectory directory = new TestDirectory("a");
        Member newcomer = TestDirectory.member(2, "g");

        assertThat(directory
                        .ask(new Instruction.Join(newcomer, TestDirectory.topology("a", "g")))
                        .message())
                .contains("no round trip");
        assertThat(directory.catalog.nodes()).hasSize(1);

        directory.ask(new Instruction.Join(newcomer, TestDirectory.topology("a", "b", "c", "d", "e", "f", "g")));
        assertThat(directory.catalog.topology().roundTripMs("a", "g")).isEqualTo(60);
        assertThat(directory
                        .ask(new Instruction.ReplaceTopology(TestDirectory.TOPOLOGY))
                        .message())
                .contains("leaves out site g");
    }

    @Test
    void aGroupsStewardIsTheFirstNodeUpInItsFirstReachableSite() {
        TestDirectory directory = new TestDirectory("a", "b", "b", "c");
        directory.put("one", TestDirectory.pinned("a", "b", "c"));

        assertThat(new Stewardship(new NodeId(2)).due(directory.catalog, down(), 0))
                .isEmpty();
        assertThat(new Stewardship(new NodeId(3)).due(directory.catalog, down(new NodeId(1)), 0))
                .isEmpty();
        assertThat(new Stewardship(new NodeId(2)).due(directory.catalog, down(new NodeId(1)), 0))
                .hasSize(Bucket.GROUPS);
    }

    @Test
    void aStewardNoticesWhenItsSiteStopsDeliveringToOneManager() {
        TestDirectory directory = new TestDirectory("a");
        directory.put("one", TestDirectory.pinned("a"));
        Stewardship steward = new Stewardship(new NodeId(1));
        for (int second = 0; second < 100; second++) {
            steward.due(directory.catalog, down(), second * 1_000L).keySet().forEach(steward::answered);
        }
        steward.due(directory.catalog, down(), 1_000_000);
        assertThat(steward.isIgnored()).as("after a pause of its own").isFalse();

        for (int second = 1_001; second < 1_030; second++) {
            steward.due(directory.catalog, down(), second * 1_000L).keySet().stream()
                    .filter(group -> group.index() != 3)
                    .forEach(steward::answered);
        }
        assertThat(steward.isIgnored()).isTrue();
    }

    @Test
    void aGroupWhoseOldSitesAreGoneHasAStewardAtItsNewOnes() {
        TestDirectory directory = new TestDirectory("a", "b");
        directory.put("one", TestDirectory.pinned("a"));
        directory.put("one", TestDirectory.pinned("b"));

        assertThat(new Stewardship(new NodeId(2)).due(directory.catalog, down(new NodeId(1)), 0))
                .hasSize(Bucket.GROUPS);
    }

    @Test
    void aVoterThatIsCutOffOverseesNothing() {
        Voters voters = new Voters(1, List.of(new NodeId(1), new NodeId(2), new NodeId(3)));

        assertThat(Overseer.oversees(new NodeId(2), voters, down(new NodeId(1))))
                .isTrue();
        assertThat(Overseer.oversees(new NodeId(2), voters, down(new NodeId(1), new NodeId(3))))
                .isFalse();
    }

    @Test
    void aDeletionThatCannotFenceItsGroupsIsCalledOff() {
        TestDirectory directory = new TestDirectory("a", "b", "c");
        directory.put("one", TestDirectory.pinned("a", "b"));
        directory.ask(new Instruction.DeleteBucket("one", Tenant.ROOT));
        Overseer overseer = new Overseer(Duration.ofMinutes(10));
        assertThat(overseer.review(directory.catalog, down(new NodeId(3)), 0)).isEmpty();

        overseer.review(directory.catalog, down(new NodeId(2)), 0).forEach(directory::ask);

        assertThat(directory.bucket("one").isDeleting()).isFalse();
    }

    private static List<NodeId> wantedVoters(TestDirectory directory) {
        return Overseer.wantedVoters(directory.catalog, new Voters(1, directory.catalog.voters()));
    }

    private static Peers down(NodeId... nodes) {
        return new Peers() {
            @Override
            public boolean isUp(NodeId node) {
                return !List.of(nodes).contains(node);
            }

            @Override
            public Duration roundTrip(NodeId node) {
                return Duration.ZERO;
            }
        };
    }
}
