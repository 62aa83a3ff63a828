package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.proxy.ProxyLimits;
import farthing.protocols.replica.UpkeepTimes;
import farthing.protocols.view.GroupId;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a seed fixes for its whole run.
 *
 * @param mayStandBy the only sites that a routing may make standby; the others must end up with every value
 * @param rarity a message meets each enabled fault once in this many times
 */
record Scenario(
        Variant variant,
        Set<Fault> faults,
        List<String> sites,
        List<String> mayStandBy,
        int groups,
        List<Key> keys,
        int clients,
        int bursts,
        int deletePercent,
        boolean moves,
        int maxLatencyMillis,
        int rarity,
        ProxyLimits limits,
        UpkeepTimes times) {
    static final long BUCKET = 1;
    static final int MIN_OPERATIONS = 100;
    static final Duration IDLE = Duration.ofSeconds(3);
    static final Duration DEADLINE = Duration.ofSeconds(2);

    /** The time that a message waits at a paused process counts towards this. */
    static final int MAX_MESSAGE_LIFE_MILLIS = 3_000;

    /** Over twice the deadline plus a message's life, even on the fastest clock against the slowest. */
    static final Duration GRACE = Duration.ofSeconds(16);

    static Scenario of(Dice dice, Variant variant) {
        boolean faultFree = variant == Variant.FAULT_FREE;
        boolean tuned = variant == Variant.TUNED;
        Set<Fault> faults = EnumSet.noneOf(Fault.class);
        int faultRarity = dice.between(2, 4);
        for (Fault fault : Fault.values()) {
            if (!faultFree && dice.oneIn(faultRarity)) {
                faults.add(fault);
            }
        }
        List<String> sites = Stream.of("a", "b", "c", "d", "e", "f", "g")
                .limit(dice.between(3, 7))
                .toList();
        boolean hotKeys = !dice.oneIn(3);
        return new Scenario(
                variant,
                faults,
                sites,
                tuned ? sites : dice.pick(sites, dice.between(0, 2)),
                dice.between(1, hotKeys ? 2 : 3),
                IntStream.range(0, hotKeys ? dice.between(1, 3) : dice.between(8, 24))
                        .mapToObj(index -> Key.of((index % 3 == 0 ? "p/" : "q/") + index))
                        .toList(),
                dice.between(3, 8),
                dice.between(1, 3),
                dice.pick(List.of(5, 15, 35)),
                faultFree || tuned || !dice.oneIn(6),
                dice.pick(List.of(5, 25, 60)),
                dice.pick(List.of(6, 15, 50)),
                new ProxyLimits(
                        DEADLINE,
                        !faultFree && dice.oneIn(20) ? 3 : 1_000,
                        1 << 20,
                        dice.pick(List.of(1, 2, 5, 100)),
                        dice.pick(List.of(200, 1 << 20))),
                new UpkeepTimes(Duration.ofMillis(dice.between(400, 2_500)), GRACE, Duration.ofSeconds(8)));
    }

    boolean isTuned() {
        return variant == Variant.TUNED;
    }

    boolean isEventual() {
        return variant == Variant.EVENTUAL;
    }

    /** Whether every site of an eventual bucket has a replica that always serves it. */
    boolean keepsHomes() {
        return groups == 1
                && Collections.disjoint(
                        faults,
                        EnumSet.of(
                                Fault.WRONG_SUSPICION,
                                Fault.FULL_DISK,
                                Fault.DISK_ERROR,
                                Fault.CORRUPT_MESSAGE,
                                Fault.CORRUPT_PAYLOAD,
                                Fault.CORRUPT_RECORD));
    }

    boolean has(Fault fault) {
        return faults.contains(fault);
    }

    /** One node's disk is damaged in such a run, so each of its layouts must tolerate a failure. */
    boolean damagesADisk() {
        return has(Fault.CORRUPT_PAYLOAD) || has(Fault.CORRUPT_RECORD);
    }

    GroupId groupOf(Key key) {
        return GroupId.of(BUCKET, groups, key);
    }

    List<GroupId> groupIds() {
        return IntStream.range(0, groups)
                .mapToObj(index -> new GroupId(BUCKET, index))
                .toList();
    }
}
