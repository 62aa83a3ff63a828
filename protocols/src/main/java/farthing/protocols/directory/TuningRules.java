package farthing.protocols.directory;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Planner;
import farthing.protocols.planner.ThroughputPlans;
import java.util.List;

/** The directory's rule for the tuner's instructions. It trusts the tuner with nothing that safety rests on. */
final class TuningRules {
    private TuningRules() {}

    static void tune(Draft draft, Instruction.Tune tune) {
        Catalog catalog = draft.catalog();
        Bucket bucket = catalog.bucketWithId(tune.bucket()).orElse(null);
        if (bucket == null
                || bucket.isDeleting()
                || bucket.policy().tuner() == null
                || !bucket.policy().equals(tune.policy())
                || bucket.tuned().revision() != tune.revision()
                || OverrideRoom.slots(tune.overrides()) > room(catalog, bucket)) {
            return;
        }
        List<String> sites = bucket.plan().layout().sites();
        int failures = Planner.tolerate(catalog.topology(), bucket.policy());
        Layout tail = checked(sites, tune.tail(), failures);
        tune.overrides().values().forEach(quorums -> checked(sites, quorums, failures));
        Plan plan = tail.equals(bucket.plan().layout())
                ? bucket.plan()
                : ThroughputPlans.of(catalog.planningTopology(), bucket.policy(), catalog.activeSites(), tail);
        Bucket tuned =
                bucket.withPlan(bucket.policy(), plan).with(bucket.tuned().after(tune.step(), tune.overrides()));
        draft.add(new Edit.SetBucket(Targeting.retargeted(catalog, tuned, false)));
    }

    /** A bucket whose allowance has shrunk may keep what it has, until the tuner trims it. */
    private static int room(Catalog catalog, Bucket bucket) {
        return Math.max(
                OverrideRoom.allowance(catalog, bucket),
                OverrideRoom.slots(bucket.tuned().overrides()));
    }

    private static Layout checked(List<String> sites, Quorums quorums, int failures) {
        Layout layout = quorums.on(sites);
        layout.requireSafe();
        if (layout.tolerates() < failures) {
            throw new InvalidInputException(quorums + " do not tolerate " + failures + " failures");
        }
        return layout;
    }
}
