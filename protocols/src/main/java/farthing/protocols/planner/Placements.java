package farthing.protocols.planner;

import farthing.protocols.policy.Slo;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lists the placements that can meet the latency targets, or says which targets would have to give way. */
final class Placements {
    private static final List<Target> TARGETS = List.of(Target.values());

    private Placements() {}

    static List<Placement> all(Tariff tariff, Slo slo, int failures) {
        List<List<Shape>> shapesBySize = IntStream.rangeClosed(0, tariff.sites.size())
                .mapToObj(size -> Shape.minimal(size, failures))
                .toList();
        List<Placement> placements = new ArrayList<>();
        for (long sites = 1; sites <= tariff.allSites(); sites++) {
            BestQuorums quorums = new BestQuorums(tariff, sites);
            for (Shape shape : shapesBySize.get(Long.bitCount(sites))) {
                placements.add(quorums.place(shape));
            }
        }
        return meeting(placements, slo, "with tolerate " + failures);
    }

    static List<Placement> pinned(Tariff tariff, Slo slo, Shape shape) {
        Placement placement = new BestQuorums(tariff, tariff.allSites()).place(shape);
        return meeting(List.of(placement), slo, "on the pinned layout");
    }

    /** A bound and no real layout: every round waits only for the F + 1 nearest of all sites. */
    static Placement unbeatable(Tariff tariff, int failures) {
        Shape shape = new Shape(tariff.sites.size(), 1, failures + 1, failures + 1, 0, 0);
        return new BestQuorums(tariff, tariff.allSites()).place(shape);
    }

    static NoLayoutException siteLimitsMissed(String condition) {
        return new NoLayoutException("the latency limits of single client sites cannot be met " + condition);
    }

    private static List<Placement> meeting(List<Placement> placements, Slo slo, String condition) {
        List<Placement> meeting = meetingAllBut(null, placements, slo);
        if (meeting.isEmpty()) {
            throw new NoLayoutException(explain(placements, slo, condition));
        }
        List<Placement> withinLimits =
                meeting.stream().filter(Placement::withinSiteLimits).toList();
        if (withinLimits.isEmpty()) {
            throw siteLimitsMissed(condition);
        }
        return withinLimits;
    }

    private static List<Placement> meetingAllBut(@Nullable Target waived, List<Placement> placements, Slo slo) {
        List<Placement> meeting = placements;
        for (Target target : TARGETS) {
            if (target != waived) {
                meeting = within(meeting, target, target.limitMs(slo));
            }
        }
        return meeting;
    }

    /** Offers each target whose change alone would do; failing that, changes to several that do together. */
    private static String explain(List<Placement> placements, Slo slo, String condition) {
        List<String> failing = new ArrayList<>();
        List<String> nearest = new ArrayList<>();
        for (Target target : TARGETS) {
            List<Placement> meetingOthers = meetingAllBut(target, placements, slo);
            if (!meetingOthers.isEmpty()) {
                failing.add(target.asked(slo));
                nearest.add(target.offered(fastestMs(meetingOthers, target)));
            }
        }
        boolean oneChangeIsEnough = !failing.isEmpty();
        if (!oneChangeIsEnough) {
            List<Placement> remaining = placements;
            for (Target target : TARGETS) {
                double fastestMs = fastestMs(remaining, target);
                if (fastestMs > target.limitMs(slo)) {
                    failing.add(target.asked(slo));
                    nearest.add(target.offered(fastestMs));
                }
                remaining = within(remaining, target, Math.max(fastestMs, target.limitMs(slo)));
            }
        }
        return String.join(" and ", failing) + " cannot be met " + (failing.size() > 1 ? "together " : "") + condition
                + "; the nearest that can be met is " + String.join(oneChangeIsEnough ? " or " : " and ", nearest);
    }

    private static List<Placement> within(List<Placement> placements, Target target, double limitMs) {
        return placements.stream()
                .filter(placement -> placement.fastestMs(target) <= limitMs)
                .toList();
    }

    private static double fastestMs(List<Placement> placements, Target target) {
        return placements.stream()
                .mapToDouble(placement -> placement.fastestMs(target))
                .min()
                .orElseThrow();
    }
}
