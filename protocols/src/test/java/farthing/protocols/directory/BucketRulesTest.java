package farthing.protocols.directory;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.placement.GroupState.Emptiness;
import farthing.protocols.policy.Policy;
import farthing.protocols.view.StoreId;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BucketRulesTest {
    private final TestDirectory directory = new TestDirectory("a", "b", "c", "d");

    @Test
    void aNewBucketServesAtOnceAndIsMovingFromAnAcceptedChangeUntilEveryGroupIsStable() {
        assertThat(directory.put("one", Policy.DEFAULT).isMoving()).isFalse();
        assertThat(directory.put("one", TestDirectory.pinned("a", "b", "c")).isMoving())
                .as("the same layout")
                .isFalse();
        assertThat(directory.put("one", TestDirectory.pinned("b", "c", "d")).isMoving())
                .isTrue();

        IntStream.range(1, Bucket.GROUPS).forEach(index -> directory.report("one", index, Emptiness.UNCHECKED));
        assertThat(directory.bucket("one").isMoving()).isTrue();
        directory.report("one", 0, Emptiness.UNCHECKED);
        assertThat(directory.bucket("one").isMoving()).isFalse();
    }

    @Test
    void aRepeatedRequestGetsItsFirstRulingAndUndoesNothing() {
        Instruction create = directory.putting("one", Policy.DEFAULT, true);
        directory.ask(100, create);
        Bucket changed = directory.put("one", TestDirectory.pinned("d"));

        assertThat(directory.ask(100, create).code()).isEqualTo(Ruling.Code.CREATED);
        assertThat(directory.ask(101, create).code()).isEqualTo(Ruling.Code.BUCKET_EXISTS);
        assertThat(directory.bucket("one")).isEqualTo(changed);
    }

    @Test
    void aBucketGoesOnceEveryGroupIsClosedAndEmptyAndItsIdIsNotUsedAgain() {
        long id = directory.put("one", Policy.DEFAULT).id();
        directory.ask(new Instruction.DeleteBucket("one", Tenant.ROOT));
        IntStream.range(1, Bucket.GROUPS).forEach(index -> directory.report("one", index, Emptiness.EMPTY));
        assertThat(directory
                        .ask(directory.putting("one", Policy.DEFAULT, false))
                        .code())
                .isEqualTo(Ruling.Code.CONFLICT);

        directory.report("one", 0, Emptiness.EMPTY);

        assertThat(directory.catalog.deletedBuckets()).accepts(id).rejects(id + 1);
        assertThat(directory.put("one", Policy.DEFAULT).id()).isEqualTo(id + 1);
    }

    @Test
    void oneOccupiedGroupReopensAllAndEarlierFindingsNeverCountAgain() {
        directory.put("one", Policy.DEFAULT);
        directory.ask(new Instruction.DeleteBucket("one", Tenant.ROOT));
        IntStream.range(1, Bucket.GROUPS).forEach(index -> directory.report("one", index, Emptiness.EMPTY));
        directory.report("one", 0, Emptiness.OCCUPIED);
        assertThat(directory.bucket("one").isDeleting()).isFalse();

        directory.ask(new Instruction.DeleteBucket("one", Tenant.ROOT));
        directory.report("one", 0, Emptiness.EMPTY);

        assertThat(directory.bucket("one").isDeleting()).isTrue();
    }

    @Test
    void aLateReportChangesNothing() {
        Bucket first = directory.put("one", Policy.DEFAULT);
        directory.finishMoves("one");

        Instruction late = new Instruction.Report(
                Map.of(first.groupId(0), first.groups().get(0).state()));

        assertThat(Directory.decide(directory.catalog, Directory.NO_RECEIPT, late))
                .isEmpty();
    }

    @Test
    void damageMovesOnlyItsGroupAndOnlyOnce() {
        Bucket bucket = directory.put("one", Policy.DEFAULT);
        Instruction rebuild = new Instruction.Rebuild(new StoreId(bucket.groupId(2), 1));

        directory.ask(rebuild);

        assertThat(directory.bucket("one").groups())
                .extracting(Group::isSettled)
                .containsExactly(true, true, false, true, true, true);
        assertThat(Directory.decide(directory.catalog, Directory.NO_RECEIPT, rebuild))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ab", "Upper", "under_score", "two..dots", "-edge", "10.0.0.1", "_"})
    void aBadNameStoresNothing(String name) {
        assertThat(directory.ask(directory.putting(name, Policy.DEFAULT, true)).code())
                .isEqualTo(Ruling.Code.INVALID);
        assertThat(directory.catalog.buckets()).isEmpty();
    }
}
