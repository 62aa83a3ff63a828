package farthing.protocols.directory;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.Peers;
import farthing.protocols.planner.Plan;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Policy;
import farthing.protocols.view.GroupId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A bucket as the catalog lists it.
 *
 * @param id never used again, so that a reused name starts empty
 * @param owner the id of the tenant that created it, or {@link Tenant#ROOT}
 * @param home the site where it was created
 * @param plan what its groups have, or are moving to
 * @param cacheSpace names its entries in the caches: the catalog's version from which they count
 */
public record Bucket(
        long id,
        String name,
        long owner,
        long createdMillis,
        String home,
        Policy policy,
        Plan plan,
        List<Group> groups,
        Steering steering,
        Tuned tuned,
        long cacheSpace) {
    /** A new bucket's groups: they divide evenly among a site's one, two or three nodes. */
    public static final int GROUPS = 6;

    public Bucket {
        groups = List.copyOf(groups);
    }

    /** Throws unless the name follows S3's rules for general purpose buckets. */
    public static void requireValidName(String name) {
        if (!name.matches("[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]")
                || name.contains("..")
                || name.matches("\\d+(\\.\\d+){3}")) {
            throw new InvalidInputException("a bucket's name has 3 to 63 lower-case letters, digits, hyphens and single"
                    + " dots, begins and ends with a letter or digit, and is not an IP address");
        }
    }

    public GroupId groupId(int index) {
        return new GroupId(id, index);
    }

    public GroupId groupOf(Key key) {
        return GroupId.of(id, groups.size(), key);
    }

    /** The owner's and the tuner's together. */
    public Map<Key, Quorums> overrides() {
        Map<Key, Quorums> all = new HashMap<>(tuned.overrides());
        all.putAll(policy.overrides());
        return all;
    }

    /** The chance that a write to an eventual bucket also goes to each other site. */
    public double extraReplicas() {
        EventualSettings settings = policy.eventual();
        if (settings != null && settings.extraReplicas() != null) {
            return settings.extraReplicas();
        }
        return policy.steersExtraReplicas() ? steering.extraReplicas() : 0;
    }

    public boolean mayBeDeletedBy(long caller) {
        return caller == Tenant.ROOT || caller == owner;
    }

    public boolean isDeleting() {
        return groups.stream().anyMatch(group -> group.target().closing());
    }

    /** True from an accepted change until every group is stable. */
    public boolean isMoving() {
        return !groups.stream().allMatch(Group::isSettled);
    }

    /** Whether enough nodes are up to fence every group, as deleting it needs. */
    public boolean canBeFenced(Peers peers) {
        return groups.stream()
                .flatMap(group -> group.state().view().placements().stream())
                .allMatch(placement -> placement.hasQuorums(peers));
    }

    /** The highest epoch among the groups. */
    public long epoch() {
        return groups.stream()
                .mapToLong(group -> group.state().view().epoch())
                .max()
                .orElseThrow();
    }

    Bucket withGroup(int index, Group group) {
        List<Group> changed = new ArrayList<>(groups);
        changed.set(index, group);
        return withGroups(changed);
    }

    Bucket withGroups(List<Group> changed) {
        return new Bucket(id, name, owner, createdMillis, home, policy, plan, changed, steering, tuned, cacheSpace);
    }

    Bucket withPlan(Policy newPolicy, Plan newPlan) {
        return new Bucket(
                id, name, owner, createdMillis, home, newPolicy, newPlan, groups, steering, tuned, cacheSpace);
    }

    Bucket with(Steering newSteering) {
        return new Bucket(id, name, owner, createdMillis, home, policy, plan, groups, newSteering, tuned, cacheSpace);
    }

    Bucket with(Tuned newTuned) {
        return new Bucket(id, name, owner, createdMillis, home, policy, plan, groups, steering, newTuned, cacheSpace);
    }

    Bucket withCacheSpace(long space) {
        return new Bucket(id, name, owner, createdMillis, home, policy, plan, groups, steering, tuned, space);
    }
}
