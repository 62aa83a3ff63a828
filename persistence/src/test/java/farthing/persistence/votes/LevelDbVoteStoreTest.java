package farthing.persistence.votes;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.StorageException;
import farthing.protocols.journal.Ballot;
import farthing.protocols.journal.JournalClient;
import farthing.protocols.journal.Lineage;
import farthing.protocols.journal.Proposal;
import farthing.protocols.journal.Slot;
import farthing.protocols.journal.Snapshot;
import farthing.protocols.journal.Standing;
import farthing.protocols.journal.Ticket;
import farthing.protocols.journal.Vote;
import farthing.protocols.journal.VoteStore.PutSlot;
import farthing.protocols.journal.VoteStore.PutSnapshot;
import farthing.protocols.journal.VoteStore.PutStanding;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LevelDbVoteStoreTest {
    private static final Ballot BALLOT = new Ballot(1, 1, new NodeId(7), 1);
    private static final Standing STANDING = new Standing(Lineage.of(new Voters(1, List.of(new NodeId(7)))), true);
    private static final int VOTES = 60;

    @TempDir
    Path root;

    private long freeBytes = Long.MAX_VALUE;

    static Stream<LevelDbEngine> engines() {
        return Stream.of(LevelDbEngine.preferred(), LevelDbEngine.JAVA).distinct();
    }

    @Test
    void usesTheNativeLibraryOnIntelLinuxAndLeavesNoCopyOfIt() throws IOException {
        assumeTrue(System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64"));

        assertThat(LevelDbEngine.preferred()).isEqualTo(LevelDbEngine.NATIVE);
        assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
                .filteredOn(mapping -> mapping.contains("libleveldbjni"))
                .isNotEmpty()
                .allMatch(mapping -> mapping.endsWith("(deleted)"));
    }

    @ParameterizedTest
    @MethodSource("engines")
    void keepsRecordsWhicheverEngineIsPreferredNext(LevelDbEngine engine) {
        Snapshot snapshot = new Snapshot(2, Bytes.wrap(new byte[JournalClient.MAX_SNAPSHOT_BYTES]));
        try (LevelDbVoteStore store = open("store", engine)) {
            assertThat(store.standing()).isNull();
            store.write(List.of(new PutStanding(STANDING), put("", 1), put("a", 1), put("a", 2), put("a", 300)));
            store.write(List.of(new PutSnapshot("a", new Snapshot(1, Bytes.EMPTY)), put("ab", 1)));
            store.write(List.of(new PutSnapshot("a", snapshot), new PutSnapshot("aa", new Snapshot(5, Bytes.EMPTY))));
        }
        for (LevelDbEngine reader : engines().toList()) {
            try (LevelDbVoteStore store = open("store", reader)) {
                assertThat(store.standing()).isEqualTo(STANDING);
                assertThat(store.snapshot("a")).isEqualTo(snapshot);
                assertThat(store.snapshot("ab")).isNull();
                assertThat(store.trimmedUpTo("a")).isEqualTo(2);
                assertThat(store.slot("a", 2)).isNull();
                assertThat(store.slotAfter("a", 0)).isEqualTo(slot(300));
                assertThat(store.slotAfter("a", 300)).isNull();
                assertThat(Stream.iterate("", Objects::nonNull, store::streamAfter))
                        .containsExactly("", "a", "aa", "ab");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void opensAfterACrashToreTheLastWrite(LevelDbEngine engine) throws IOException {
        try (LevelDbVoteStore store = open("store", engine)) {
            fill(store);
            byte[] witness = Files.readAllBytes(root.resolve("store").resolve(WriteWitness.FILE_NAME));
            store.write(List.of(put("a", VOTES + 1)));
            for (String image : List.of("cut", "zeroed")) {
                Files.write(copyAsCrashed(image).resolve(WriteWitness.FILE_NAME), witness);
            }
        }
        try (RandomAccessFile log = new RandomAccessFile(file("cut", ".log").toFile(), "rw")) {
            log.setLength(offsetOf(file("cut", ".log"), marker(VOTES + 1)));
        }
        overwrite(file("zeroed", ".log"), marker(VOTES + 1), new byte[1_000]);

        for (String image : List.of("cut", "zeroed")) {
            try (LevelDbVoteStore store = open(image, engine)) {
                assertThat(store.slot("a", VOTES)).isEqualTo(slot(VOTES));
                assertThat(store.slot("a", VOTES + 1)).isNull();
                store.write(List.of(put("a", VOTES + 2)));
            }
            open(image, engine).close();
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void refusesForGoodALogThatLostAFinishedWrite(LevelDbEngine engine) throws IOException {
        List<Integer> damagedVotes = List.of(3, VOTES - 2, VOTES);
        try (LevelDbVoteStore store = open("store", engine)) {
            fill(store);
            for (int vote : damagedVotes) {
                copyAsCrashed("image" + vote);
            }
        }
        for (int vote : damagedVotes) {
            overwrite(file("image" + vote, ".log"), marker(vote), new byte[] {'!'});

            assertFails(() -> open("image" + vote, engine), StorageException.Kind.CORRUPT, "votes are missing");
            assertFails(() -> open("image" + vote, engine), StorageException.Kind.CORRUPT, "votes are missing");
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void aDamagedTableIsNeverReadAsAbsent(LevelDbEngine engine) throws IOException {
        try (LevelDbVoteStore store = open("store", engine)) {
            fill(store);
            store.write(List.of(put("renamed", 1)));
        }
        try (LevelDbVoteStore store = open("store", engine)) {
            overwrite(file("store", ".sst"), marker(5), new byte[] {'!'});
            overwrite(file("store", ".sst"), "renamed", new byte[] {'q'});

            assertFails(() -> store.slot("a", 5), StorageException.Kind.CORRUPT, "cannot read");
            assertFails(() -> store.slot("renamed", 1), StorageException.Kind.CORRUPT, "cannot read");
        }
        assertFails(() -> open("store", engine), StorageException.Kind.CORRUPT, "cannot open");
    }

    @ParameterizedTest
    @MethodSource("engines")
    void refusesAndSparesAFolderThatLostItsCurrentFile(LevelDbEngine engine) throws IOException {
        try (LevelDbVoteStore store = open("store", engine)) {
            fill(store);
        }
        open("store", engine).close();
        Path current = file("store", "CURRENT");
        Path moved = Files.move(current, root.resolve("moved"));

        assertFails(() -> open("store", engine), StorageException.Kind.CORRUPT, "CURRENT is missing");
        Files.move(moved, current);
        try (LevelDbVoteStore store = open("store", engine)) {
            assertThat(store.slot("a", VOTES)).isEqualTo(slot(VOTES));
        }
    }

    @ParameterizedTest
    @MethodSource("engines")
    void aNearlyFullDiskRefusesWritesUntilSpaceReturns(LevelDbEngine engine) {
        try (LevelDbVoteStore store = open("store", engine)) {
            store.write(List.of(put("a", 1)));
            freeBytes = LevelDbVoteStore.RESERVE_BYTES;
            assertFails(() -> store.write(List.of(put("a", 2))), StorageException.Kind.FULL, "bytes free");
            assertThat(store.slot("a", 1)).isEqualTo(slot(1));
            assertThat(store.slot("a", 2)).isNull();

            freeBytes = Long.MAX_VALUE;
            store.write(List.of(put("a", 2)));
        }
        freeBytes = 0;
        assertFails(() -> open("store", engine), StorageException.Kind.FULL, "bytes free");
    }

    @Test
    void aFolderThatJavaCompactedOpensWhereTheNativeLibraryLoads() {
        // Each write fills a table, and this many cannot be written without a compaction.
        int tables = 20;
        try (LevelDbVoteStore store = open("store", LevelDbEngine.JAVA)) {
            for (int stream = 1; stream <= tables; stream++) {
                store.write(List.of(new PutSnapshot("s" + stream, new Snapshot(1, Bytes.wrap(new byte[1 << 20])))));
            }
        }
        try (LevelDbVoteStore store = open("store", LevelDbEngine.preferred())) {
            assertThat(store.snapshot("s1").bytes().size()).isEqualTo(1 << 20);
        }
    }

    @Test
    void useAfterCloseAndASecondOpenThrow() {
        LevelDbVoteStore store = LevelDbVoteStore.open(root);
        store.write(List.of(put("a", 1)));
        assertFails(() -> LevelDbVoteStore.open(root), StorageException.Kind.FAILED, "open already");
        store.close();
        store.close();

        assertFails(() -> store.slot("a", 1), StorageException.Kind.FAILED, "is closed");
        assertFails(() -> store.slot("absent", 1), StorageException.Kind.FAILED, "is closed");
        assertFails(() -> store.write(List.of(put("a", 2))), StorageException.Kind.FAILED, "is closed");
    }

    private LevelDbVoteStore open(String name, LevelDbEngine engine) {
        return LevelDbVoteStore.open(root.resolve(name), engine, () -> freeBytes);
    }

    /** Fills two blocks of the log, so that damage to the first leaves later records readable. */
    private static void fill(LevelDbVoteStore store) {
        for (int sequence = 1; sequence <= VOTES; sequence++) {
            store.write(List.of(put("a", sequence)));
        }
    }

    private static PutSlot put(String stream, int sequence) {
        return new PutSlot(stream, slot(sequence));
    }

    private static Slot slot(int sequence) {
        Bytes bytes = Bytes.utf8(marker(sequence) + "x".repeat(800));
        return new Slot(
                sequence, BALLOT, new Vote(BALLOT, new Proposal(sequence, new Ticket(new NodeId(7), 1, 1), bytes)));
    }

    private static String marker(int sequence) {
        return "<vote " + sequence + ">";
    }

    /** The files of an open store are what a killed process leaves. */
    private Path copyAsCrashed(String name) throws IOException {
        Path image = Files.createDirectory(root.resolve(name));
        try (Stream<Path> files = Files.list(root.resolve("store"))) {
            for (Path file : files.toList()) {
                Files.copy(file, image.resolve(file.getFileName()));
            }
        }
        return image;
    }

    private Path file(String folder, String suffix) throws IOException {
        try (Stream<Path> files = Files.list(root.resolve(folder))) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }
    }

    private static int offsetOf(Path file, String text) throws IOException {
        int offset = new String(Files.readAllBytes(file), US_ASCII).indexOf(text);
        assertThat(offset).isNotNegative();
        return offset;
    }

    private static void overwrite(Path file, String text, byte[] replacement) throws IOException {
        try (RandomAccessFile access = new RandomAccessFile(file.toFile(), "rw")) {
            access.seek(offsetOf(file, text));
            access.write(replacement);
        }
    }

    private static void assertFails(ThrowingCallable call, StorageException.Kind kind, String message) {
        assertThatThrownBy(call)
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        StorageException.class,
                        failure -> assertThat(failure.kind()).isEqualTo(kind));
    }
}
