package farthing.protocols.directory;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import farthing.protocols.planner.Plan;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The directory's rules for creating, changing and deleting buckets. */
final class BucketRules {
    /** Overrides stand several times in a journal entry, and in every view. */
    private static final int MAX_OVERRIDE_BYTES = 16 << 10;

    private BucketRules() {}

    static long sizeOf(Map<Key, Quorums> overrides) {
        return overrides.keySet().stream()
                .mapToLong(key -> key.bytes().size() + 4)
                .sum();
    }

    static Ruling put(Draft draft, Instruction.PutBucket put) {
        Catalog catalog = draft.catalog();
        Bucket.requireValidName(put.name());
        Bucket old = catalog.buckets().get(put.name());
        if (old != null && old.isDeleting()) {
            return new Ruling(Ruling.Code.CONFLICT, "bucket " + put.name() + " is being deleted; try again shortly");
        }
        if (old != null && (put.createOnly() || put.caller() != Tenant.ROOT)) {
            return catalog.tenancy().ownerOf(old) == put.caller()
                    ? new Ruling(Ruling.Code.BUCKET_EXISTS, "bucket " + put.name() + " exists already")
                    : new Ruling(Ruling.Code.BUCKET_TAKEN, "bucket " + put.name() + " exists and has another owner");
        }
        if (old != null && !old.policy().kind().equals(put.policy().kind())) {
            throw new InvalidInputException("kind is fixed at creation, and bucket " + put.name() + " is "
                    + old.policy().kind() + "; give \"kind\": \"" + old.policy().kind() + "\"");
        }
        Optional<Ruling> obstacle = TenantRules.obstacleToCreating(catalog.tenancy(), put.name(), put.caller());
        if (obstacle.isPresent()) {
            return obstacle.get();
        }
        if (old == null && catalog.buckets().size() >= Catalog.MAX_BUCKETS) {
            return new Ruling(
                    Ruling.Code.TOO_MANY_BUCKETS, "a cluster holds at most " + Catalog.MAX_BUCKETS + " buckets");
        }
        if (sizeOf(put.policy().overrides()) > MAX_OVERRIDE_BYTES) {
            throw new InvalidInputException("the keys in overrides take more than " + MAX_OVERRIDE_BYTES + " bytes");
        }
        if (!catalog.activeSites().containsAll(put.plan().layout().sites())) {
            return new Ruling(Ruling.Code.CONFLICT, "a site of the layout has just lost its last node; try again");
        }
        CacheRules.checkSpills(catalog, put.name(), put.policy());
        Bucket bucket = old != null
                ? replaced(old, put)
                        .withCacheSpace(
                                CacheRules.keepsContents(old.policy(), put.policy())
                                        ? old.cacheSpace()
                                        : draft.version())
                : new Bucket(
                        catalog.nextBucketId(),
                        put.name(),
                        put.caller(),
                        put.nowMillis(),
                        put.home(),
                        put.policy(),
                        put.plan(),
                        List.of(),
                        Steering.NONE,
                        Tuned.NONE,
                        draft.version());
        draft.add(new Edit.SetBucket(Targeting.retargeted(catalog, bucket, false)));
        return old == null ? Ruling.CREATED : Ruling.DONE;
    }

    /** A policy that differs only in how it is steered leaves the bucket where the autopilot or tuner took it. */
    private static Bucket replaced(Bucket old, Instruction.PutBucket put) {
        boolean steered = old.steering().start() != null || old.policy().tuner() != null;
        return steered && old.policy().plansLike(put.policy())
                ? old.withPlan(put.policy(), old.plan())
                : old.withPlan(put.policy(), put.plan())
                        .with(old.steering().restarted())
                        .with(old.tuned().cleared());
    }

    /** A decision counts only for the policy and the plan that it was made for. */
    static void steer(Draft draft, Instruction.Steer steer) {
        Catalog catalog = draft.catalog();
        Plan plan = steer.plan();
        catalog.bucketWithId(steer.bucket())
                .filter(bucket -> bucket.policy().equals(steer.policy())
                        && bucket.plan().equals(steer.from())
                        && !bucket.isDeleting()
                        && !bucket.steering().endsWithTheLikeOf(steer.decision()))
                .filter(bucket -> plan == null
                        || catalog.activeSites().containsAll(plan.layout().sites()))
                .map(bucket -> bucket.with(bucket.steering().with(steer.decision())))
                .map(bucket -> plan == null
                        ? bucket
                        : Targeting.retargeted(
                                catalog,
                                bucket.with(bucket.steering().leaving(bucket.plan()))
                                        .withPlan(bucket.policy(), plan),
                                false))
                .ifPresent(bucket -> draft.add(new Edit.SetBucket(bucket)));
    }

    static void setExtraReplicas(Draft draft, Instruction.SetExtraReplicas set) {
        draft.catalog()
                .bucketWithId(set.bucket())
                .filter(bucket -> bucket.policy().equals(set.policy()) && bucket.extraReplicas() != set.chance())
                .ifPresent(bucket -> draft.add(
                        new Edit.SetBucket(bucket.with(bucket.steering().withExtraReplicas(set.chance())))));
    }

    static Ruling delete(Draft draft, Instruction.DeleteBucket delete) {
        String name = delete.name();
        Bucket bucket = draft.catalog().buckets().get(name);
        if (bucket == null) {
            return new Ruling(Ruling.Code.NO_SUCH_BUCKET, "there is no bucket " + name);
        }
        if (!bucket.mayBeDeletedBy(delete.caller())) {
            return Ruling.notOwner(name);
        }
        List<Bucket> spilling = CacheRules.spillingInto(draft.catalog(), name);
        if (!spilling.isEmpty()) {
            return new Ruling(
                    Ruling.Code.CONFLICT,
                    "bucket " + spilling.get(0).name() + " spills to " + name + "; change or delete it first");
        }
        GroupRules.retarget(draft, bucket, true);
        return Ruling.DONE;
    }

    static void cancelDeletion(Draft draft, long id) {
        draft.catalog()
                .bucketWithId(id)
                .filter(Bucket::isDeleting)
                .ifPresent(bucket -> GroupRules.retarget(draft, bucket, false));
    }

    static void replan(Draft draft, Instruction.Replan replan) {
        Catalog catalog = draft.catalog();
        catalog.bucketWithId(replan.bucket())
                .filter(bucket -> bucket.policy().equals(replan.policy()) && Overseer.isStranded(catalog, bucket))
                .filter(bucket ->
                        catalog.activeSites().containsAll(replan.plan().layout().sites()))
                .ifPresent(bucket -> draft.add(new Edit.SetBucket(Targeting.retargeted(
                        catalog,
                        bucket.withPlan(bucket.policy(), replan.plan())
                                .with(bucket.tuned().cleared()),
                        false))));
    }
}
