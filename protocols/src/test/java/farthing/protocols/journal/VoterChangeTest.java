package farthing.protocols.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalMessage.Accept;
import farthing.protocols.journal.JournalMessage.AnnounceVoters;
import farthing.protocols.journal.JournalMessage.CopyVotes;
import farthing.protocols.journal.JournalMessage.StoreLineage;
import farthing.protocols.journal.JournalMessage.VotesCopied;
import farthing.protocols.journal.JournalResult.AllOpen;
import farthing.protocols.journal.JournalResult.Contents;
import farthing.protocols.journal.JournalResult.MajorityOpen;
import farthing.protocols.journal.JournalResult.OfReplace;
import farthing.protocols.journal.JournalResult.Replaced;
import farthing.protocols.journal.JournalResult.Superseded;
import farthing.protocols.journal.JournalResult.Unavailable;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class VoterChangeTest extends JournalScript {
    @Test
    void replacingEveryVoterInTurnLosesNothing() {
        node(9).append(STREAM, 1, "trimmed");
        node(9).saveSnapshot(STREAM, 1, "snapshot");
        for (long leaving = 1; leaving <= 3; leaving++) {
            withhold(ofType(Accept.class).and(to(leaving + 1)));
            assertThat(node(9).append(STREAM, leaving + 1, "before " + leaving)).isEqualTo(WRITTEN);
            heal();
            Voters next = voters(leaving + 1, leaving + 1, leaving + 2, leaving + 3);
            assertThat(node(9).replaceVoters(leaving + 1, leaving + 2, leaving + 3))
                    .isEqualTo(new Replaced(next));
            assertThat(node(9).confirmVoters()).isEqualTo(new AllOpen(next));
            cluster.destroy(node(leaving));
        }

        assertThat(node(9).texts(STREAM)).containsExactly("before 1", "before 2", "before 3");
        assertThat(((Contents) node(9).read(STREAM)).snapshot()).isEqualTo(new Snapshot(1, Bytes.utf8("snapshot")));
        assertThat(node(9).append(STREAM, 1, "again")).isEqualTo(TAKEN);
        cluster.run(JournalClient.DEADLINE_MILLIS);
        assertThat(cluster.nodes.values()).noneMatch(node -> node.voter.needsTicks());
    }

    @Test
    void oneOfTwoRivalSuccessorsWins() {
        List<OfReplace> results = new ArrayList<>();
        node(8).client.replaceVoters(JournalCluster.ids(4, 5, 6), cluster.now, results::add);
        node(9).client.replaceVoters(JournalCluster.ids(7), cluster.now, results::add);
        cluster.run(JournalClient.DEADLINE_MILLIS);

        assertThat(results)
                .containsExactlyInAnyOrder(new Replaced(cluster.published), new Superseded(cluster.published));
    }

    @Test
    void aStaleClientIsRedirected() {
        node(9).append(STREAM, 1, "a");
        node(9).replaceVoters(4, 5, 6);
        node(9).append(STREAM, 2, "b");
        cluster.destroy(node(1));
        cluster.destroy(node(2));

        assertThat(node(8).texts(STREAM)).containsExactly("a", "b");
        assertThat(node(8).client.voters()).isEqualTo(voters(2, 4, 5, 6));
        assertThat(node(7).replaceVoters(7)).isEqualTo(new Superseded(voters(2, 4, 5, 6)));
    }

    @Test
    void theOldVotersFinishAReplacementWhoseClientDied() {
        node(9).append(STREAM, 1, "a");
        withhold(to(4, 5, 6).and(ofType(StoreLineage.class).negate()));
        node(9).replaceVoters(4, 5, 6);
        cluster.destroy(node(9));
        cluster.nodes.values().forEach(JournalCluster.Node::restart);
        heal();
        cluster.run(1_000);

        assertThat(List.of(node(4), node(5), node(6))).allMatch(node -> node.voter.isOpen());
        assertThat(node(8).texts(STREAM)).containsExactly("a");
    }

    @Test
    void nodesThatDoNotAnswerAreNotMadeVoters() {
        withhold(to(5, 6));

        assertThat(node(9).replaceVoters(4, 5, 6)).isInstanceOf(Unavailable.class);
        assertThat(node(9).replaceVoters(1, 2, 4)).isEqualTo(new Replaced(voters(2, 1, 2, 4)));
    }

    @Test
    void aSetThatHasNotInheritedCanNeitherVoteNorBeReplaced() {
        withhold(ofType(VotesCopied.class).and(from(2, 3)));
        node(9).replaceVoters(4, 5, 6);

        assertThat(node(9).append(STREAM, 1, "a")).isInstanceOf(Unavailable.class);
        assertThat(node(9).replaceVoters(7)).isInstanceOf(Unavailable.class);
        assertThat(node(9).confirmVoters()).isInstanceOf(Unavailable.class);
    }

    @Test
    void aLateVoterCopiesFromAPeerOnceTheOldDisksAreGone() {
        node(9).append(STREAM, 1, "a");
        node(6).crash();
        node(9).replaceVoters(4, 5, 6);
        assertThat(node(9).confirmVoters()).isEqualTo(new MajorityOpen(voters(2, 4, 5, 6), JournalCluster.ids(6)));
        List.of(node(1), node(2), node(3)).forEach(cluster::destroy);
        node(6).restart();

        assertThat(node(9).confirmVoters()).isEqualTo(new AllOpen(voters(2, 4, 5, 6)));
        assertThat(node(6).disk.slot(STREAM, 1).vote().proposal().bytes()).isEqualTo(Bytes.utf8("a"));
    }

    @Test
    void aStrayVoteCopiedToAMajorityIsNotChosen() {
        halfWrite(7, 1, "stray", 1);
        withhold(to(1).or(ofType(Accept.class).and(to(2))));
        startAppend(8, 1, "higher stray");
        cluster.run(3 * ROUND_MILLIS);
        node(8).restart();
        withhold(ofType(VotesCopied.class).and(from(3).and(to(4, 5)).or(from(1).and(to(6)))));
        node(9).replaceVoters(4, 5, 6);
        node(9).confirmVoters();

        withhold(to(6));
        List<String> first = node(9).texts(STREAM);
        withhold(to(4));
        assertThat(node(9).texts(STREAM)).isEqualTo(first).containsExactly("stray");
    }

    @Test
    void theOwnedRoundOfANewGenerationDoesNotOverrideAnOldChoice() {
        node(8).append(STREAM, 1, "a");
        node(9).append(STREAM, 2, "chosen");
        node(8).replaceVoters(4, 5, 6);

        assertThat(node(8).append(STREAM, 2, "owner")).isEqualTo(TAKEN);
        assertThat(node(8).texts(STREAM)).containsExactly("a", "chosen");
    }

    @Test
    void aCopyOfManyStreamsIsPagedAndResumesAfterACrash() {
        String entry = "x".repeat(1_000);
        for (int stream = 0; stream < 2_000; stream++) {
            node(9).append("stream " + stream, 1, entry);
        }
        withhold(envelope ->
                envelope.message() instanceof CopyVotes copy && !copy.cursor().equals(CopyCursor.START));
        node(9).replaceVoters(4);
        cluster.run(1_000);
        assertThat(node(4).voter.isOpen()).isFalse();
        node(4).restart();
        withhold(ofType(AnnounceVoters.class));
        cluster.run(1_000);

        assertThat(node(4).voter.isOpen()).isTrue();
        assertThat(node(9).texts("stream 999")).containsExactly(entry);
        assertThat(sent.stream().filter(ofType(VotesCopied.class)))
                .allMatch(page -> ((VotesCopied) page.message()).streams().size() <= Voter.PAGE_BYTES / 1_000);
    }

    @Test
    void foundingAgainChangesNothing() {
        node(1).voter.found(voters(1, 1, 2, 3));
        assertThatThrownBy(() -> node(1).voter.found(voters(1, 1))).hasMessageContaining("was founded with");
        node(9).replaceVoters(4);
        node(1).voter.found(voters(1, 1, 2, 3));

        assertThat(node(1).voter.isOpen()).isFalse();
        assertThat(node(1).voter.voters()).contains(voters(2, 4));
    }
}
