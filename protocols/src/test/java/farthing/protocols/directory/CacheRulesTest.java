package farthing.protocols.directory;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.policy.CachePolicy;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.sizing.Caching;
import farthing.protocols.sizing.Goal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CacheRulesTest {
    private final TestDirectory directory = new TestDirectory("a", "b", "c");

    @Test
    void spillsNeedALastingBucketWithinTheAllowedSites() {
        assertThat(directory
                        .ask(directory.putting("hot", cache(null, "cold", null), false))
                        .message())
                .contains("spillTo must name an existing linearizable bucket");
        directory.put("cold", Policy.DEFAULT);
        assertThat(directory
                        .ask(directory.putting("hot", cache(null, "cold", List.of("a")), false))
                        .message())
                .contains("must therefore lie within a");

        directory.put("cold", new Policy(0, Slo.NONE, null, null, Map.of(), List.of("a"), null));
        directory.put("hot", cache(null, "cold", List.of("a")));

        assertThat(directory
                        .ask(directory.putting("cold", Policy.DEFAULT, false))
                        .message())
                .contains("must therefore lie within a");
        assertThat(directory
                        .ask(new Instruction.DeleteBucket("cold", Tenant.ROOT))
                        .code())
                .isEqualTo(Ruling.Code.CONFLICT);
    }

    @Test
    void anotherOriginEmptiesTheCache() {
        long first = directory.put("hot", cache("http://one/", null, null)).cacheSpace();

        assertThat(directory.put("hot", cache("http://one/", null, null)).cacheSpace())
                .isEqualTo(first);
        assertThat(directory.put("hot", cache("http://two/", null, null)).cacheSpace())
                .isGreaterThan(first);
    }

    @Test
    void aShorterLifeEmptiesTheCacheAndALongerOneDoesNot() {
        long unlimited = directory.put("hot", living(null)).cacheSpace();
        long limited = directory.put("hot", living(60L)).cacheSpace();

        assertThat(limited).isGreaterThan(unlimited);
        assertThat(directory.put("hot", living(90L)).cacheSpace()).isEqualTo(limited);
    }

    @Test
    void sizesKeepToTheirGoalAndGoWithTheirTenant() {
        Goal budget = new Goal.Budget(1);
        directory.ask(new Instruction.PutTenant("ann", Map.of(), budget, false));
        long ann = directory.catalog.tenancy().tenants().get("ann").id();

        directory.ask(new Instruction.ResizeCache(ann, new Allowance(budget, Map.of("a", 1L << 40))));
        directory.ask(new Instruction.ResizeCache(ann, new Allowance(new Goal.Budget(9), Map.of("b", 1_000L))));
        assertThat(directory.catalog.caching().allowances().get(ann).usdPerMonth(TestDirectory.TOPOLOGY))
                .isBetween(0.99, 1.0);

        directory.ask(new Instruction.DeleteTenant("ann"));
        assertThat(directory.catalog.caching()).isEqualTo(Caching.DEFAULT);
    }

    private static Policy living(Long seconds) {
        return policy(new CachePolicy.Volatile(null, seconds, null, null), null);
    }

    private static Policy cache(String origin, String spillTo, List<String> allowed) {
        return policy(new CachePolicy.Volatile(origin, null, spillTo, null), allowed);
    }

    private static Policy policy(CachePolicy cache, List<String> allowed) {
        return new Policy(null, Slo.NONE, null, null, Map.of(), allowed, null, Piloting.DEFAULT, null, null, cache);
    }
}
