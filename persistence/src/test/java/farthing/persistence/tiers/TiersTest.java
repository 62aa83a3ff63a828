package farthing.persistence.tiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.persistence.Samples;
import farthing.persistence.folder.DataFolder;
import farthing.persistence.format.TierFormats;
import farthing.persistence.objects.RocksObjectDisk;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Change;
import farthing.protocols.tiers.Heat;
import farthing.protocols.tiers.StorageReport;
import farthing.protocols.tiers.Table;
import farthing.protocols.tiers.TierSettings;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TiersTest {
    private static final StoreId STORE = new StoreId(new GroupId(1, 0), 1);
    private static final Tag TAG = new Tag(1, new NodeId(1), 1, 1);
    private static final int VALUES = 400;
    private static final int VALUE_BYTES = 64 << 10;

    @TempDir
    Path root;

    @BeforeEach
    void fillANodeWithoutTiers() throws IOException {
        for (String tier : List.of("fast", "slow", "other")) {
            Files.createDirectory(root.resolve(tier));
        }
        try (DataFolder folder = open()) {
            IntStream.range(0, VALUES)
                    .forEach(index -> folder.objects()
                            .write(List.of(new Change.PutPayload(STORE, key(index), TAG, payload(index)))));
            folder.objects().sync();
        }
    }

    @Test
    void whatIsReadStaysOnTheFastTierAlsoAfterARestart() {
        try (DataFolder folder = open("fast", "slow")) {
            settle(folder, 0.045);
            assertThat(folder.tiers().report().usdPerGbMonth()).isLessThan(0.05);
            assertHolds(folder, 100, 160);
            folder.tiers().observe();
            assertThat(folder.tiers().report().tiers())
                    .extracting(StorageReport.Tier::reads)
                    .containsExactly(0L, 60L);
        }
        try (DataFolder folder = open("fast", "slow")) {
            assertThat(folder.tiers().report().settings().targetUsdPerGbMonth()).isEqualTo(0.045);
            settle(folder, 0.25);
            assertHolds(folder, 100, 160);
            folder.tiers().observe();

            assertThat(folder.tiers().report().usdPerGbMonth()).isBetween(0.1, 0.25);
            assertThat(folder.tiers().report().tiers())
                    .extracting(StorageReport.Tier::reads)
                    .containsExactly(60L, 0L);
        }
    }

    @Test
    void aNodeChangesItsSlowTierAndGivesUpBoth() throws IOException {
        spreadOverTwoTiers();

        try (DataFolder folder = open("fast", "other")) {
            assertHolds(folder, 0, VALUES);
        }
        try (DataFolder folder = open("fast")) {
            assertHolds(folder, 0, VALUES);
        }
        try (DataFolder folder = open()) {
            assertHolds(folder, 0, VALUES);
        }
        for (String tier : List.of("fast", "slow", "other")) {
            assertThat(root.resolve(tier)).isEmptyDirectory();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fast", "slow"})
    void aMissingOrUnmountedTierIsNamedAndNeverTakenForEmpty(String tier) throws IOException {
        spreadOverTwoTiers();
        Path place = root.resolve(tier);
        Path away = Files.move(place, root.resolve("away"));

        assertThatThrownBy(() -> open("fast", "slow")).hasMessageContainingAll(tier, "is missing");
        Files.createDirectory(place);
        assertThatThrownBy(() -> open("fast", "slow")).hasMessageContainingAll(tier, "is missing");
        assertThatThrownBy(this::open).hasMessageContainingAll(tier, "is missing");

        Files.delete(place);
        Files.move(away, place);
        try (DataFolder folder = open("fast", "slow")) {
            assertHolds(folder, 0, VALUES);
        }
    }

    @Test
    void filesThatTheOperatorHasCarriedOverAreNeverReplacedByTheirEmptiedFolder() throws IOException {
        spreadOverTwoTiers();
        Path old = root.resolve("slow").toFile().listFiles()[0].toPath();
        Files.move(old, root.resolve("other").resolve(old.getFileName()));
        Files.createDirectory(old);

        assertThatThrownBy(() -> open("fast", "other")).hasMessageContaining("remove the one that is not current");

        Files.delete(old);
        try (DataFolder folder = open("fast", "other")) {
            assertHolds(folder, 0, VALUES);
        }
    }

    @Test
    void aMistypedTierOrOneWithinTheObjectsIsRefused() {
        assertThatThrownBy(() -> open("fsat")).hasMessageContaining("fsat is missing");
        assertThatThrownBy(() -> open("data/objects")).hasMessageContaining("lies within");

        try (DataFolder folder = open()) {
            assertHolds(folder, 0, VALUES);
        }
    }

    @Test
    void swappedTiersAreRefused() {
        spreadOverTwoTiers();

        assertThatThrownBy(() -> open("slow", "fast")).hasMessageContaining("cannot take the other tier's place");
    }

    @Test
    void withoutRoomNothingMigratesAndAllIsRead() {
        open("fast", "slow").close();
        try (DataFolder folder = DataFolder.open(
                root.resolve("data"),
                "a",
                tiers("fast", "slow"),
                new RocksObjectDisk.Sizes(16 << 20, Long.MAX_VALUE / 2))) {
            settle(folder, 0.045);

            assertThat(folder.tiers().report().migratedBytes()).isZero();
            assertHolds(folder, 0, VALUES);
        }
    }

    @Test
    void theBytesStayAsReleased() throws NoSuchAlgorithmException {
        Map<Table, Heat> heats = Map.of(
                new Table("PAYLOADS", "000012.sst", 6, 99, Bytes.utf8("a"), Bytes.utf8("b"), true), new Heat(3, 4));
        byte[] stored = TierFormats.encodeHeats(heats);

        assertThat(TierFormats.decodeHeats(stored)).isEqualTo(heats);
        assertThat(Samples.fingerprint(stored)).isEqualTo("579e7dbcc2db059f");
    }

    private void spreadOverTwoTiers() {
        try (DataFolder folder = open("fast", "slow")) {
            settle(folder, 0.3);
            assertThat(folder.tiers().report().tiers()).allMatch(tier -> tier.bytes() > 4 << 20);
        }
    }

    private static void settle(DataFolder folder, double target) {
        folder.tiers().configure(new TierSettings(target, 0.25, 300, Long.MAX_VALUE));
        assertThat(IntStream.range(0, 200).anyMatch(step -> !folder.tiers().organize()))
                .as("it comes to rest")
                .isTrue();
    }

    private static void assertHolds(DataFolder folder, int from, int until) {
        IntStream.range(from, until)
                .forEach(index -> assertThat(folder.objects().payload(STORE, key(index), TAG))
                        .isEqualTo(payload(index)));
    }

    private DataFolder open(String... names) {
        return DataFolder.open(root.resolve("data"), "a", tiers(names), Samples.SMALL);
    }

    private List<Tier> tiers(String... names) {
        return IntStream.range(0, names.length)
                .mapToObj(index -> new Tier(root.resolve(names[index]), index == 0 ? 0.528 : 0.045))
                .toList();
    }

    private static Key key(int index) {
        return Key.of(Integer.toString(1_000 + index));
    }

    private static Payload payload(int index) {
        byte[] bytes = new byte[VALUE_BYTES];
        new SplittableRandom(index).nextBytes(bytes);
        return Payload.of(Bytes.wrap(bytes));
    }
}
