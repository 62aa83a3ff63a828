package farthing.protocols.popularity;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.node.Member;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AtlasTest {
    private final SyncedSites world = new SyncedSites();
    private final Member first = world.nodes.get(0);
    private final Member second = world.nodes.get(1);
    private final Member far = world.nodes.get(2);

    @Test
    void aBroadcastCrossesToEachSiteOnceAndReachesEveryNode() {
        world.publish(far, world.toggle("b", "tennis"));
        assertThat(world.mail).hasSize(2);
        world.deliverUnless(letter -> false);

        assertThat(world.nodes)
                .allSatisfy(
                        node -> assertThat(world.standing(node, "b")).isEqualTo(new SiteStanding(edition("b"), 0, 0)));
    }

    @Test
    void aLostBroadcastIsRetransmittedEvenIfNothingChangesAfterIt() {
        world.publish(first, world.toggle("a", "tennis"));
        world.mail.clear();
        world.publish(first, Ledger.Entry.NONE);
        world.deliverUnless(letter -> false);

        assertThat(world.standing(far, "a")).isEqualTo(new SiteStanding(edition("a"), 1, 0));
    }

    @Test
    void afterThreeFailedRetransmissionsTheFullSetIsAskedFor() {
        world.publish(first, world.toggle("a", "tennis"));
        world.mail.clear();
        for (int round = 0; round < 4; round++) {
            assertThat(world.standing(far, "a")).isEqualTo(SiteStanding.NONE);
            world.publish(first, world.toggle("a", "topic" + round));
            world.deliverUnless(letter -> letter.message() instanceof PopularityMessage.PopularityResent);
        }

        assertThat(world.standing(far, "a")).isEqualTo(new SiteStanding(edition("a"), 0, 1));
    }

    @Test
    void aSuccessorSendsWhatItsPredecessorOnlyPersistedAndGetsTheReads() {
        world.toggle("a", "tennis");
        world.publish(second, Ledger.Entry.NONE);
        world.deliverUnless(letter -> false);

        assertThat(world.standing(far, "a")).isEqualTo(new SiteStanding(edition("a"), 0, 1));
        assertThat(world.synchronizerFor(first)).isEqualTo(second.id());
    }

    @Test
    void lossDuplicationReorderingRestartsAndFailoversAllConverge() {
        for (int seed = 0; seed < 100; seed++) {
            converge(new Random(seed));
        }
    }

    private static void converge(Random random) {
        SyncedSites world = new SyncedSites();
        Map<String, Edition> decided = new HashMap<>();
        world.journals.keySet().forEach(site -> decided.put(site + 0, Edition.FIRST));
        for (int step = 0; step < 400; step++) {
            Member node = world.nodes.get(random.nextInt(world.nodes.size()));
            int roll = random.nextInt(100);
            if (roll < 2) {
                world.restart(node);
            } else if (roll < 20) {
                Ledger.Entry entry = world.toggle(node.site(), "v" + random.nextInt(12));
                Edition edition = world.journals.get(node.site()).of(SyncedSites.BUCKET);
                decided.put(node.site() + edition.epoch(), edition);
                if (roll > 3) {
                    world.publish(node, entry);
                }
            } else if (!world.mail.isEmpty()) {
                int index = random.nextInt(world.mail.size());
                SyncedSites.Letter letter = roll < 35 ? world.mail.get(index) : world.mail.remove(index);
                if (roll < 85) {
                    world.deliver(letter);
                }
            }
            for (String site : world.journals.keySet()) {
                Edition held = world.standing(node, site).edition();
                assertThat(held).isEqualTo(decided.get(site + held.epoch()));
            }
        }
        for (int round = 0; round < 2; round++) {
            world.nodes.subList(1, 4).forEach(host -> world.publish(host, Ledger.Entry.NONE));
            world.deliverUnless(letter -> false);
        }
        world.journals.forEach((site, ledger) -> assertThat(world.nodes)
                .allSatisfy(node ->
                        assertThat(world.standing(node, site).edition()).isEqualTo(ledger.of(SyncedSites.BUCKET))));
    }

    private Edition edition(String site) {
        return world.journals.get(site).of(SyncedSites.BUCKET);
    }
}
