package farthing.protocols.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.journal.JournalCluster.Envelope;
import farthing.protocols.journal.JournalMessage.Accept;
import farthing.protocols.journal.JournalMessage.Acknowledged;
import farthing.protocols.journal.JournalMessage.ReadVotes;
import farthing.protocols.journal.JournalMessage.VotesRead;
import farthing.protocols.journal.JournalResult.Contents;
import farthing.protocols.journal.JournalResult.OfAppend;
import farthing.protocols.journal.JournalResult.OfRead;
import farthing.protocols.journal.JournalResult.SnapshotSaved;
import farthing.protocols.journal.JournalResult.Unavailable;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlotTest extends JournalScript {
    @Test
    void aSteadyWriterAndAReaderTakeOneRound() {
        assertThat(rounds(() -> node(4).append(STREAM, 1, "a"))).isEqualTo(2);
        assertThat(rounds(() -> node(4).append(STREAM, 2, "b"))).isEqualTo(1);
        assertThat(rounds(() -> assertThat(node(5).texts(STREAM)).containsExactly("a", "b")))
                .isEqualTo(1);
        assertThat(rounds(() -> node(4).append(STREAM, 3, "c"))).isEqualTo(1);
        assertThat(node(5).read("unused")).isEqualTo(new Contents(null, List.of(), 0));
    }

    @Test
    void oneOfTwoWritersWinsEvenWithEqualBytes() {
        List<OfAppend> first = startAppend(4, 1, "same");
        List<OfAppend> second = startAppend(5, 1, "same");
        cluster.run(JournalClient.DEADLINE_MILLIS);

        assertThat(List.of(first, second)).containsExactlyInAnyOrder(List.of(WRITTEN), List.of(TAKEN));
    }

    @Test
    void twoAppendsOfOneClientAreRivalsToo() {
        node(4).append(STREAM, 1, "a");
        List<OfAppend> first = startAppend(4, 2, "b");
        List<OfAppend> second = startAppend(4, 2, "c");
        cluster.run(JournalClient.DEADLINE_MILLIS);

        assertThat(List.of(first, second)).containsExactlyInAnyOrder(List.of(WRITTEN), List.of(TAKEN));
    }

    @Test
    void theOwnerOfASlotLosesToWhoeverFilledItFirst() {
        node(4).append(STREAM, 1, "a");
        assertThat(node(5).append(STREAM, 2, "rival")).isEqualTo(WRITTEN);

        assertThat(node(4).append(STREAM, 2, "owner")).isEqualTo(TAKEN);
        assertThat(node(6).texts(STREAM)).containsExactly("a", "rival");
    }

    @Test
    void aSecondTryDoesNotReuseTheOwnedRound() {
        node(4).append(STREAM, 1, "a");
        withhold(ofType(Acknowledged.class));
        assertThat(node(4).append(STREAM, 2, "first try")).isInstanceOf(Unavailable.class);
        heal();

        assertThat(node(4).append(STREAM, 2, "second try")).isEqualTo(TAKEN);
        assertThat(node(4).texts(STREAM)).containsExactly("a", "first try");
    }

    @Test
    void aReaderFinishesAHalfWrittenSlot() {
        halfWrite(4, 1, "half", 1);
        withhold(to(3));
        assertThat(node(5).texts(STREAM)).containsExactly("half");

        withhold(to(1));
        assertThat(node(6).append(STREAM, 1, "other")).isEqualTo(TAKEN);
    }

    @Test
    void aWriterWhoseValueAReaderFinishedHasWritten() {
        withhold(ofType(Accept.class).and(from(4)).and(to(2, 3)).or(from(5).and(to(3))));
        List<OfAppend> results = startAppend(4, 1, "mine");
        cluster.run(3 * ROUND_MILLIS);
        assertThat(node(5).texts(STREAM)).containsExactly("mine");
        heal();
        cluster.run(JournalClient.DEADLINE_MILLIS);

        assertThat(results).containsExactly(WRITTEN);
    }

    @Test
    void aReadBesideAWriterSkipsNoSlot() {
        withhold(ofType(ReadVotes.class).and(to(2, 3)).or(ofType(Accept.class).and(to(2))));
        List<OfRead> results = new ArrayList<>();
        node(5).client.read(STREAM, cluster.now, results::add);
        Envelope lateRequest = withheld.get(0);
        node(4).append(STREAM, 1, "missed by voter 2");
        heal();
        node(4).append(STREAM, 2, "seen by voter 2");
        cluster.deliver(lateRequest, 0);
        cluster.run(JournalClient.DEADLINE_MILLIS);

        assertThat(((Contents) results.get(0)).entries())
                .extracting(JournalEntry::sequence)
                .containsExactly(1L, 2L);
    }

    @Test
    void sequenceNumbersMayBeSkipped() {
        node(4).append(STREAM, 3, "a");
        node(4).append(STREAM, 7, "b");

        assertThat(node(5).texts(STREAM)).containsExactly("a", "b");
    }

    @Test
    void trimmedSlotsStayRefusedAfterRestarts() {
        node(4).append(STREAM, 1, "a");
        node(4).append(STREAM, 2, "b");
        node(4).append(STREAM, 3, "c");
        assertThat(node(4).saveSnapshot(STREAM, 2, "ab")).isEqualTo(new SnapshotSaved());
        assertThat(node(4).saveSnapshot(STREAM, 1, "a")).isEqualTo(new SnapshotSaved());
        cluster.nodes.values().forEach(JournalCluster.Node::restart);

        assertThat(node(1).disk.slot(STREAM, 2)).isNull();
        assertThat(node(5).append(STREAM, 2, "again")).isEqualTo(TAKEN);
        assertThat(node(5).read(STREAM))
                .isEqualTo(new Contents(
                        new Snapshot(2, Bytes.utf8("ab")), List.of(new JournalEntry(3, Bytes.utf8("c"))), 3));
    }

    @Test
    void aWriterWhoseValueMayBeInTheSnapshotIsNotToldThatItLost() {
        withhold(ofType(Acknowledged.class).and(to(4)));
        List<OfAppend> results = startAppend(4, 1, "mine");
        cluster.run(3 * ROUND_MILLIS);
        node(5).saveSnapshot(STREAM, 1, node(5).texts(STREAM).get(0));
        cluster.run(JournalClient.DEADLINE_MILLIS);

        assertThat(results).singleElement().isInstanceOf(Unavailable.class);
    }

    @Test
    void aFailingDiskGivesNoAnswer() {
        withhold(to(3));
        node(4).append(STREAM, 1, "a");
        node(1).crash();
        node(2).disk.failWhen(() -> true);
        heal();

        assertThat(((Unavailable) node(5).read(STREAM)).reason())
                .endsWith("no answer from nodes " + JournalCluster.ids(1, 2));
        assertThat(cluster.storageFailures).isPositive();
        node(2).disk.failWhen(() -> false);
        assertThat(node(5).texts(STREAM)).containsExactly("a");
    }

    @Test
    void aLongStreamComesInBoundedPages() {
        String largest = "x".repeat(JournalClient.MAX_ENTRY_BYTES);
        for (int sequence = 1; sequence <= 10; sequence++) {
            node(4).append(STREAM, sequence, largest);
        }

        assertThat(node(5).texts(STREAM)).hasSize(10).containsOnly(largest);
        assertThat(sent.stream().filter(ofType(VotesRead.class)))
                .allMatch(reply -> ((VotesRead) reply.message()).page().votes().size() <= 4);
    }

    @Test
    void refusesWhatIsOutOfBounds() {
        assertThatThrownBy(() -> node(4).append(STREAM, 1, "x".repeat(JournalClient.MAX_ENTRY_BYTES + 1)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage("a journal entry of 262145 bytes is over the limit of 262144");
        assertThatThrownBy(() -> node(4).saveSnapshot(STREAM, 1, "x".repeat(JournalClient.MAX_SNAPSHOT_BYTES + 1)))
                .hasMessageContaining("snapshot of 8388609 bytes");
        assertThatThrownBy(() -> node(4).append(STREAM, 0, "a")).hasMessageContaining("from 1");
        for (String name : List.of("", "\ud800", "x".repeat(1_025))) {
            assertThatThrownBy(() -> node(4).read(name)).hasMessageContaining("stream's name");
        }
        assertThatThrownBy(() -> node(4).replaceVoters(1, 1)).hasMessageContaining("distinct voters");
        assertThatThrownBy(() -> node(4).replaceVoters(1, 2, 3, 4, 5, 6)).hasMessageContaining("1 to 5");
        assertThat(sent).isEmpty();
    }

    @Test
    void boundsTheOperationsInProgress() {
        withhold(envelope -> true);
        for (int sequence = 1; sequence <= JournalClient.MAX_OPERATIONS; sequence++) {
            startAppend(4, sequence, "a");
        }

        assertThat(node(4).confirmVoters())
                .isEqualTo(new Unavailable("4096 journal operations are in progress already"));
        cluster.run(JournalClient.DEADLINE_MILLIS);
        assertThat(node(4).client.needsTicks()).isFalse();
    }
}
