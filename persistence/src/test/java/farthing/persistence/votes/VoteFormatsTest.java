package farthing.persistence.votes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.journal.Ballot;
import farthing.protocols.journal.Lineage;
import farthing.protocols.journal.Proposal;
import farthing.protocols.journal.Slot;
import farthing.protocols.journal.Snapshot;
import farthing.protocols.journal.Standing;
import farthing.protocols.journal.Ticket;
import farthing.protocols.journal.Vote;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** These bytes are on users' disks. A change to them needs a new format version. */
class VoteFormatsTest {
    private static final NodeId A = new NodeId(0xA);
    private static final NodeId B = new NodeId(0xB);

    @Test
    void standing() {
        check(
                new Standing(new Lineage(new Voters(2, List.of(A)), List.of(B)), true),
                "01" + "02" + "01000000000000000a" + "01000000000000000b" + "01" + "0313d1d9",
                VoteFormats::encode,
                VoteFormats::readStanding);
    }

    @Test
    void slot() {
        Vote vote = new Vote(new Ballot(1, 0, B, 5), new Proposal(9, new Ticket(B, 5, 6), Bytes.utf8("hi")));
        check(
                new Slot(9, new Ballot(2, 3, A, 4), vote),
                "01" + "0203000000000000000a04" + "01" + "0100000000000000000b05" + "000000000000000b0506" + "026869"
                        + "6656f218",
                VoteFormats::encode,
                in -> VoteFormats.readSlot(in, 9));
    }

    @Test
    void snapshot() {
        check(
                new Snapshot(9, Bytes.utf8("hi")),
                "01" + "026869" + "deb11d62",
                VoteFormats::encode,
                in -> VoteFormats.readSnapshot(in, 9));
    }

    @Test
    void ledger() {
        check(new Ledger(3, -2), "01" + "03" + "fffffffffffffffe" + "0700fda9", Ledger::encode, Ledger::read);
    }

    @Test
    void keysAndFingerprints() {
        assertThat(Stream.of(VoteKey.slot("é", 258), VoteKey.snapshot("a", 1), VoteKey.STANDING, VoteKey.LEDGER))
                .allMatch(key -> VoteKey.decode(key.encode()).equals(key))
                .map(key -> Bytes.wrap(key.encode()).hex())
                .containsExactly(
                        "76c3a90000000000000102", "73610000000000000001", "670000000000000000", "6c0000000000000000");
        assertThat(VoteKey.STANDING.fingerprint(new byte[] {9, 1, 2, 3, 4})).isEqualTo(0x45408466);
    }

    @Test
    void aNewerFormatIsRefused() {
        assertThatThrownBy(() -> VoteFormats.reader(new RecordWriter(2).finish()))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("run a newer Farthing");
    }

    private static <T> void check(T value, String hex, Function<T, byte[]> encode, Function<RecordReader, T> decode) {
        assertThat(Bytes.wrap(encode.apply(value)).hex()).isEqualTo(hex);
        assertThat(decode.apply(VoteFormats.reader(HexFormat.of().parseHex(hex))))
                .isEqualTo(value);
    }
}
