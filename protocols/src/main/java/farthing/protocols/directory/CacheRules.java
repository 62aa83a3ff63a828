package farthing.protocols.directory;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.policy.Policy;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.sizing.Goal;
import farthing.protocols.sizing.Sizer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The directory's rules for cache settings, allowances and cached buckets. */
final class CacheRules {
    /** Their sizes at every site stand in the catalog, and change in every round. */
    private static final int MAX_SIZED_TENANTS = 128;

    private CacheRules() {}

    static void setGoal(Draft draft, long tenant, @Nullable Goal goal) {
        Catalog catalog = draft.catalog();
        Map<Long, Allowance> allowances = catalog.caching().allowances();
        Allowance old = allowances.get(tenant);
        if (Objects.equals(goal, old == null ? null : old.goal())) {
            return;
        }
        long sized = allowances.entrySet().stream()
                .filter(other -> other.getKey() != tenant && other.getValue().isSized())
                .count();
        Allowance next = goal == null
                ? null
                : Sizer.first(goal, old, catalog.topology(), catalog.caching().settings());
        if (next != null && next.isSized() && sized >= MAX_SIZED_TENANTS) {
            throw new InvalidInputException("at most " + MAX_SIZED_TENANTS
                    + " tenants can have a budget or a target hit rate; give the others bytes");
        }
        draft.add(new Edit.SetAllowance(tenant, next));
    }

    /** Sizes count only for the goal that they were worked out for. */
    static void resize(Draft draft, Instruction.ResizeCache resize) {
        Allowance old = draft.catalog().caching().allowances().get(resize.tenant());
        Allowance next = resize.allowance().affordable(draft.catalog().topology());
        if (old != null && old.goal().equals(next.goal()) && !old.equals(next)) {
            draft.add(new Edit.SetAllowance(resize.tenant(), next));
        }
    }

    /** Whether what is cached under one policy may be served under another. */
    static boolean keepsContents(Policy before, Policy after) {
        return !(before.cache() instanceof CachePolicy.Volatile old
                        && after.cache() instanceof CachePolicy.Volatile next)
                || (Objects.equals(old.origin(), next.origin())
                        && Objects.equals(old.spillTo(), next.spillTo())
                        && lifeOf(next) >= lifeOf(old)
                        && Objects.equals(before.allowedSites(), after.allowedSites()));
    }

    /** Throws unless the bucket's own spills, and those that it takes, have a sound place under this policy. */
    static void checkSpills(Catalog catalog, String name, Policy policy) {
        String spillTo = policy.spillTo();
        if (spillTo != null) {
            Bucket target = catalog.buckets().get(spillTo);
            if (target == null || target.isDeleting() || !target.policy().kind().equals(Policy.DEFAULT.kind())) {
                throw new InvalidInputException(
                        "spillTo must name an existing linearizable bucket, and " + spillTo + " is none");
            }
            checkSites(name, policy, spillTo, target.policy());
        }
        spillingInto(catalog, name).forEach(source -> checkSites(source.name(), source.policy(), name, policy));
    }

    static List<Bucket> spillingInto(Catalog catalog, String name) {
        return catalog.buckets().values().stream()
                .filter(bucket -> name.equals(bucket.policy().spillTo()))
                .toList();
    }

    private static long lifeOf(CachePolicy.Volatile policy) {
        return policy.ttlSeconds() == null ? Long.MAX_VALUE : policy.ttlSeconds();
    }

    private static void checkSites(String source, Policy from, String target, Policy to) {
        List<String> allowed = from.allowedSites();
        if (allowed != null && (to.allowedSites() == null || !allowed.containsAll(to.allowedSites()))) {
            throw new InvalidInputException("bucket " + source + " spills to " + target
                    + ", whose allowedSites must therefore lie within " + String.join(", ", allowed));
        }
    }
}
