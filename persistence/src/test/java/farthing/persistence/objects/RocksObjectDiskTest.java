package farthing.persistence.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.persistence.Samples;
import farthing.persistence.files.DurableFiles;
import farthing.persistence.tiers.TierFolders;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Marks;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.replica.Change;
import farthing.protocols.replica.Chore;
import farthing.protocols.replica.Contents;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.replica.ReplicaStorage;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.upload.Segment;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RocksObjectDiskTest {
    private static final StoreId STORE = new StoreId(new GroupId(1, 0), 1);
    private static final StoreId NEXT_STORE = new StoreId(new GroupId(1, 0), 2);
    private static final Tag TAG = new Tag(3, new NodeId(-9), 2, 300);

    @TempDir
    Path root;

    private RocksObjectDisk disk;

    @BeforeEach
    void create() {
        disk = RocksObjectDisk.open(TierFolders.plain(root), true, Samples.SMALL);
    }

    @AfterEach
    void close() {
        disk.close();
    }

    @Test
    void everythingWrittenIsThereAfterReopening() {
        Chore chore = new Chore(50, STORE, Key.of("k"));
        Map<GroupId, View> fences = Map.of(
                new GroupId(1, 0), new View.Moving(2, Samples.ABD, Samples.CAS),
                new GroupId(1, 1), new View.Stable(1, Samples.ABD),
                new GroupId(2, 0), new View.Closed(7, Samples.CAS),
                new GroupId(3, 5), new View.Gone());
        fences.forEach((group, view) -> disk.write(List.of(new Change.SetFence(group, view))));
        put(STORE, "k", 100);
        disk.write(List.of(
                new Change.AddChore(chore),
                new Change.SetClock(12_345),
                new Change.SetTotals(STORE, new StoreTotals(8, 1, new Contents(1, 2, 3)))));

        reopen();

        assertThat(disk.fences()).isEqualTo(fences);
        assertThat(disk.totals()).isEqualTo(Map.of(STORE, new StoreTotals(8, 1, new Contents(1, 2, 3))));
        assertThat(disk.clock()).isEqualTo(12_345);
        assertThat(disk.record(STORE, Key.of("k"))).isEqualTo(record("k"));
        assertThat(disk.record(NEXT_STORE, Key.of("k"))).isEqualTo(KeyRecord.EMPTY);
        assertThat(disk.payload(STORE, Key.of("k"), TAG)).isEqualTo(payload("k", 100));
        assertThat(disk.chores(0, 50, 10)).containsExactly(chore);
        assertThat(disk.chores(0, 49, 10)).isEmpty();
        assertThat(disk.chores(51, 99, 10)).isEmpty();
    }

    @Test
    void theBytesStayAsReleased() throws NoSuchAlgorithmException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(
                        ObjectFormats.encodeRecord(record("k")),
                        ObjectFormats.encodePayload(Payload.of(Bytes.utf8("value"))),
                        ObjectFormats.encodeFence(new View.Closed(7, Samples.CAS)),
                        ObjectFormats.encodeTotals(new StoreTotals(8, 1, new Contents(1, 2, 3))),
                        ObjectFormats.encodeNumber(5),
                        ObjectFormats.encodeGap(new Gap(Key.of("a"), Key.of("b"))),
                        ObjectKeys.fence(STORE.group()),
                        ObjectKeys.meta(ObjectKeys.TOTALS, STORE),
                        ObjectKeys.payload(STORE, Key.of("k"), TAG),
                        ObjectKeys.chore(new Chore(50, STORE, Key.of("k"))))
                .forEach(all::writeBytes);

        assertThat(Samples.fingerprint(all.toByteArray())).isEqualTo("bcd015718e285a0e");
        assertThat(Stream.of("a", "b", "photos/1.jpg", "é")
                        .map(key -> GroupId.of(1, 6, Key.of(key)).index()))
                .containsExactly(0, 2, 3, 4);
    }

    @Test
    void aRecordThatWasJustReadDoesNotOutliveItsDeletionOrItsStore() {
        Stream.of("a", "b").forEach(key -> put(STORE, key, 1));
        assertThat(disk.record(STORE, Key.of("a"))).isEqualTo(record("a"));

        disk.write(List.of(new Change.DeleteRecord(STORE, Key.of("a"))));
        assertThat(disk.record(STORE, Key.of("a"))).isEqualTo(KeyRecord.EMPTY);
        assertThat(disk.record(STORE, Key.of("b"))).isEqualTo(record("b"));
        disk.write(List.of(new Change.DropStore(STORE)));
        assertThat(disk.record(STORE, Key.of("b"))).isEqualTo(KeyRecord.EMPTY);
    }

    @Test
    void scansKeepToTheirStorePrefixAndPosition() {
        Stream.of("a", "b", "b\0", "b/1", "b/2", "bé", "c").forEach(key -> put(STORE, key, 1));
        put(NEXT_STORE, "b/3", 1);

        assertThat(scan("", "", 3)).containsExactly("a", "b", "b\0");
        assertThat(scan("b", "", 9)).containsExactly("b", "b\0", "b/1", "b/2", "bé");
        assertThat(scan("b", "b", 9)).containsExactly("b\0", "b/1", "b/2", "bé");
        assertThat(scan("b/", "c", 9)).isEmpty();
        assertThat(disk.scan(STORE, Key.EMPTY, Key.of("b").pastPrefix(), 9).keySet())
                .containsExactly(Key.of("c"));
    }

    @Test
    void aDroppedStoreGivesItsSpaceBackAndLeavesOthersAlone() throws IOException {
        IntStream.range(0, 100).forEach(index -> put(STORE, "k" + index, 100_000));
        put(NEXT_STORE, "kept", 10);
        assertThat(DurableFiles.sizeOfTree(root)).isGreaterThan(10_000_000);

        disk.write(List.of(new Change.DropStore(STORE)));
        reopen();
        assertThat(disk.hasSpaceToReclaim()).as("also after a restart").isTrue();
        disk.reclaim();
        reopen();
        assertThat(disk.hasSpaceToReclaim()).isFalse();

        assertThat(DurableFiles.sizeOfTree(root)).isLessThan(500_000);
        assertThat(disk.totals()).containsOnlyKeys(NEXT_STORE);
        assertThat(disk.payload(NEXT_STORE, Key.of("kept"), TAG)).isEqualTo(payload("kept", 10));
    }

    @Test
    void deletedChunksGiveTheirSpaceBackOnceTheyAreManyAlsoAfterARestart() throws IOException {
        List<Key> chunks = IntStream.range(0, 12)
                .mapToObj(index -> new Key(Bytes.wrap(new byte[] {(byte) 0xFB, (byte) index})))
                .toList();
        chunks.forEach(key ->
                disk.write(List.of(new Change.PutPayload(STORE, key, TAG, payload("chunk", Segment.CHUNK_BYTES)))));
        reopen();

        disk.write(List.of(new Change.DeletePayload(STORE, chunks.get(0), TAG)));
        disk.reclaim();
        assertThat(DurableFiles.sizeOfTree(root))
                .as("one is not worth the work")
                .isGreaterThan(12L * Segment.CHUNK_BYTES);

        chunks.subList(1, 11).forEach(key -> disk.write(List.of(new Change.DeletePayload(STORE, key, TAG))));
        reopen();
        disk.reclaim();
        reopen();
        assertThat(DurableFiles.sizeOfTree(root)).isLessThan(2L * Segment.CHUNK_BYTES);
        assertThat(disk.payload(STORE, chunks.get(11), TAG)).isEqualTo(payload("chunk", Segment.CHUNK_BYTES));
    }

    @Test
    void chunksSurviveASalvageAndGoWithTheirStore() throws IOException {
        Key chunk = new Key(Bytes.wrap(new byte[] {(byte) 0xFB}));
        Payload payload = payload("chunk", Segment.CHUNK_BYTES);
        put(STORE, "damaged", 50_000);
        for (int repeat = 0; repeat < 2; repeat++) {
            disk.write(List.of(
                    new Change.PutRecord(STORE, chunk, record("chunk")),
                    new Change.PutPayload(STORE, chunk, TAG, payload)));
            reopen();
        }
        disk.close();
        for (Path table : files(".sst")) {
            if (Files.size(table) > 50_000 && Files.size(table) < 100_000) {
                flipByte(table, 100);
            }
        }
        reopen();
        assertThat(unreadable(List.of("damaged"))).hasSize(1);
        disk.recover();
        assertThat(disk.payload(STORE, chunk, TAG)).isEqualTo(payload);

        disk.write(List.of(new Change.DropStore(STORE)));
        reopen();
        disk.reclaim();
        reopen();
        assertThat(DurableFiles.sizeOfTree(root)).isLessThan(Segment.CHUNK_BYTES);
    }

    @Test
    void whateverADamagedTableLosesReadsAsCorruptAndNeverAsAbsent() throws IOException {
        List<String> keys =
                IntStream.range(0, 2_000).mapToObj(index -> "key" + index).toList();
        keys.forEach(key -> put(STORE, key, 200));
        reopen();
        disk.close();
        // Records and payloads each have one table, and the others are tiny.
        for (Path table : files(".sst")) {
            if (Files.size(table) > 20_000) {
                flipByte(table, Files.size(table) / 3);
            }
        }
        reopen();

        List<String> unreadable = unreadable(keys);
        assertThat(unreadable).isNotEmpty().hasSizeLessThan(200);
        assertThat(disk.needsRecovery()).isTrue();

        disk.recover();
        reopen();

        // Reading backwards stops one record short of the damage.
        assertThat(unreadable(keys)).containsAll(unreadable).hasSizeLessThanOrEqualTo(unreadable.size() + 1);
        assertThatThrownBy(() -> scan("", "", 5_000)).isInstanceOf(StorageException.class);
        assertThat(disk.needsRecovery()).isFalse();
        assertThat(disk.storesWithGaps()).containsExactly(STORE);
        disk.write(List.of(new Change.DropStore(STORE)));
        assertThat(disk.storesWithGaps()).isEmpty();
        disk.reclaim();
        assertThat(scan("", "", 10)).isEmpty();
    }

    @Test
    void damageInTheMiddleOfTheLogIsRefusedAndATornTailIsNot() throws IOException {
        IntStream.range(0, 50).forEach(index -> put(STORE, "k" + index, 5_000));
        disk.close();
        Path log = files(".log").get(0);
        flipByte(log, 100_000);

        assertThatThrownBy(this::reopen)
                .isInstanceOfSatisfying(
                        StorageException.class,
                        failure -> assertThat(failure.kind()).isEqualTo(StorageException.Kind.CORRUPT));

        flipByte(log, 100_000);
        try (FileChannel channel = FileChannel.open(log, StandardOpenOption.WRITE)) {
            channel.truncate(channel.size() - 100);
        }
        reopen();
        assertThat(scan("", "", 100)).hasSize(49);
    }

    @Test
    void aClosedOrMissingDatabaseIsAnErrorRatherThanEmpty() {
        disk.close();

        assertThatThrownBy(() -> disk.record(STORE, Key.of("k"))).hasMessageContaining("is closed");
        assertThatThrownBy(() -> RocksObjectDisk.open(TierFolders.plain(root.resolve("other")), false, Samples.SMALL))
                .isInstanceOf(StorageException.class);
    }

    @Test
    void roomFollowsTheReserve() {
        assertThat(disk.room()).isEqualTo(ReplicaStorage.Room.PLENTY);
        assertThat(new DiskSpace(root, root.toFile().getUsableSpace() / 7 * 8).room())
                .isEqualTo(ReplicaStorage.Room.LOW);
        assertThat(new DiskSpace(root, Long.MAX_VALUE).room()).isEqualTo(ReplicaStorage.Room.NONE);
    }

    private List<String> unreadable(List<String> keys) {
        List<String> unreadable = new ArrayList<>();
        for (String key : keys) {
            try {
                assertThat(disk.record(STORE, Key.of(key))).isEqualTo(record(key));
                assertThat(disk.payload(STORE, Key.of(key), TAG)).isEqualTo(payload(key, 200));
            } catch (StorageException failure) {
                assertThat(failure.kind()).isEqualTo(StorageException.Kind.CORRUPT);
                unreadable.add(key);
            }
        }
        return unreadable;
    }

    private void reopen() {
        disk.close();
        disk = RocksObjectDisk.open(TierFolders.plain(root), false, Samples.SMALL);
    }

    private void put(StoreId store, String key, int size) {
        disk.write(List.of(
                new Change.SetTotals(store, new StoreTotals(0, 1, Contents.NONE)),
                new Change.PutRecord(store, Key.of(key), record(key)),
                new Change.PutPayload(store, Key.of(key), TAG, payload(key, size))));
    }

    private List<String> scan(String prefix, String after, int limit) {
        return disk.scan(STORE, Key.of(prefix), Key.of(after), limit).keySet().stream()
                .map(Key::toString)
                .toList();
    }

    private List<Path> files(String suffix) throws IOException {
        try (Stream<Path> paths = Files.list(root.resolve("objects"))) {
            return paths.filter(path -> path.toString().endsWith(suffix)).toList();
        }
    }

    private static void flipByte(Path file, long position) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[Math.toIntExact(position)] ^= 0x55;
        Files.write(file, bytes);
    }

    private static KeyRecord record(String key) {
        ObjectInfo info = new ObjectInfo(
                5,
                key.hashCode(),
                "etag of " + key,
                1_700_000_000_000L,
                Map.of("content-type", "text/plain", "x-amz-meta-a", "é"),
                null);
        Version waiting = new Version(new Tag(4, new NodeId(1), 1, 1), null);
        return new KeyRecord(
                new Version(TAG, info),
                new Marks(new Replicas(5), Replicas.EVERY),
                List.of(TAG),
                List.of(new KeyRecord.Pending(waiting, 16)),
                17,
                50,
                0);
    }

    private static Payload payload(String key, int size) {
        byte[] bytes = new byte[size];
        new SplittableRandom(key.hashCode()).nextBytes(bytes);
        return Payload.of(Bytes.wrap(bytes));
    }
}
