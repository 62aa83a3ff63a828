package farthing.protocols.directory;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.placement.GroupState.Emptiness;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TenantRulesTest {
    private final TestDirectory directory = new TestDirectory("a", "b", "c");

    @Test
    void onlyItsOwnerOrRootDeletesABucket() {
        long alice = put("alice", Map.of());
        create("photos", alice);
        long bob = put("bob", Map.of("photos", Permission.WRITE));

        assertThat(create("photos", alice)).isEqualTo(Ruling.Code.BUCKET_EXISTS);
        assertThat(create("photos", bob)).isEqualTo(Ruling.Code.BUCKET_TAKEN);
        assertThat(ask(new Instruction.DeleteBucket("photos", bob))).isEqualTo(Ruling.Code.DENIED);
        assertThat(directory.bucket("photos").isDeleting()).isFalse();
        assertThat(ask(new Instruction.DeleteBucket("photos", alice))).isEqualTo(Ruling.Code.DONE);
    }

    @Test
    void aNewPolicyKeepsTheOwner() {
        long alice = put("alice", Map.of());
        create("photos", alice);

        assertThat(directory.put("photos", TestDirectory.pinned("b")).owner()).isEqualTo(alice);
    }

    @Test
    void aGrantEndsWithItsBucket() {
        create("photos", put("alice", Map.of()));
        put("bob", Map.of("photos", Permission.READ));
        assertThat(may("bob", Permission.READ, "photos")).isTrue();
        assertThat(may("bob", Permission.WRITE, "photos")).isFalse();

        ask(new Instruction.DeleteBucket("photos", Tenant.ROOT));
        IntStream.range(0, Bucket.GROUPS).forEach(index -> directory.report("photos", index, Emptiness.EMPTY));

        assertThat(create("photos", put("carol", Map.of()))).isEqualTo(Ruling.Code.CREATED);
        assertThat(may("bob", Permission.READ, "photos")).isFalse();
        assertThat(may("alice", Permission.READ, "photos")).isFalse();
    }

    @Test
    void aGrantThatAwaitsItsBucketReservesTheName() {
        long reader = put("reader", Map.of("logs", Permission.READ, "later", Permission.READ));
        long writer = put("writer", Map.of("logs", Permission.WRITE));

        assertThat(create("logs", put("stranger", Map.of()))).isEqualTo(Ruling.Code.BUCKET_TAKEN);
        assertThat(create("logs", reader)).isEqualTo(Ruling.Code.BUCKET_TAKEN);
        assertThat(create("logs", writer)).isEqualTo(Ruling.Code.CREATED);
        assertThat(create("later", Tenant.ROOT)).isEqualTo(Ruling.Code.CREATED);
        assertThat(may("reader", Permission.READ, "logs")).isTrue();
        assertThat(may("reader", Permission.READ, "later")).isTrue();
    }

    @Test
    void aDeletedTenantLeavesItsBucketsToRootAndNothingToANamesake() {
        long first = put("alice", Map.of());
        create("photos", first);
        ask(new Instruction.AddKey(new AccessKey("id", "secret", "alice", 0)));

        ask(new Instruction.DeleteTenant("alice"));
        put("alice", Map.of());

        assertThat(tenancy().holderOf("id")).isEmpty();
        assertThat(may("alice", Permission.READ, "photos")).isFalse();
        assertThat(create("photos", Tenant.ROOT)).isEqualTo(Ruling.Code.BUCKET_EXISTS);
        assertThat(create("late", first)).isEqualTo(Ruling.Code.DENIED);
    }

    @Test
    void keysAndGrantsAreBounded() {
        put("alice", Map.of());
        assertThat(IntStream.rangeClosed(0, Tenancy.MAX_KEYS_PER_TENANT)
                        .mapToObj(index -> ask(new Instruction.AddKey(new AccessKey("id" + index, "s", "alice", 0)))))
                .containsOnlyOnce(Ruling.Code.INVALID)
                .endsWith(Ruling.Code.INVALID);

        Map<String, Permission> most = IntStream.range(0, Tenancy.MAX_GRANTS_PER_TENANT)
                .boxed()
                .collect(Collectors.toMap(index -> "bucket" + index, index -> Permission.READ));
        IntStream.range(0, Tenancy.MAX_GRANTS / most.size()).forEach(index -> put("t" + index, most));
        assertThat(ask(new Instruction.PutTenant("t0", most, null, false))).isEqualTo(Ruling.Code.DONE);
        assertThat(ask(new Instruction.PutTenant("alice", Map.of("one", Permission.READ), null, false)))
                .isEqualTo(Ruling.Code.INVALID);
    }

    @Test
    void noTextOfAMessageOrCatalogHoldsASecret() {
        put("alice", Map.of());
        Instruction add = new Instruction.AddKey(new AccessKey("id", "hunter2", "alice", 0));
        String amendment = Directory.decide(directory.catalog, 99, add).toString();
        ask(add);

        assertThat(amendment + add + directory.catalog).contains("id of alice").doesNotContain("hunter2");
    }

    private Tenancy tenancy() {
        return directory.catalog.tenancy();
    }

    private Ruling.Code ask(Instruction instruction) {
        return directory.ask(instruction).code();
    }

    private long put(String name, Map<String, Permission> grants) {
        assertThat(ask(new Instruction.PutTenant(name, grants, null, true))).isEqualTo(Ruling.Code.CREATED);
        return tenancy().tenants().get(name).id();
    }

    private Ruling.Code create(String bucket, long owner) {
        Plan plan = Planner.plan(TestDirectory.TOPOLOGY, Policy.DEFAULT, directory.catalog.activeSites(), "a");
        return ask(new Instruction.PutBucket(bucket, Policy.DEFAULT, plan, "a", 0, true, owner));
    }

    private boolean may(String tenant, Permission wanted, String bucket) {
        return tenancy().tenants().get(tenant).may(wanted, directory.bucket(bucket));
    }
}
