package farthing.protocols.autopilot;

import static java.util.Objects.requireNonNull;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Instruction;
import farthing.protocols.meter.Activity;
import farthing.protocols.meter.Measurement;
import farthing.protocols.meter.Statement;
import farthing.protocols.meter.Timings;
import farthing.protocols.planner.CostModel;
import farthing.protocols.register.Purpose;
import farthing.protocols.topology.Topology;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Steers an eventual bucket's {@code extraReplicas} to its latency target, within its budget. A change reaches only the
 * objects written after it, so each round takes a part of the step that its figures call for.
 */
final class ExtraCopies {
    private static final double MAX_STEP = 0.1;
    private static final double BUDGET_GAIN = 0.3;

    /** Aims below the target, since it swings about its aim. */
    private static final double LATENCY_AIM = 0.9;

    /** Smaller changes are not worth an amendment of the catalog. */
    private static final double STEPS = 100;

    private record Spent(double usd, long atMillis) {}

    private double chance;
    private @Nullable Spent last;

    ExtraCopies(Bucket bucket) {
        chance = bucket.extraReplicas();
    }

    Optional<Instruction> review(Bucket bucket, Statement statement, long now) {
        Statement.Line line = statement.line(bucket);
        Spent before = last;
        last = new Spent(line.sentInAll().usd() - line.sentFor(Purpose.MOVE).usd(), now);
        Measurement measured = statement.measure(bucket);
        // Without writes the knob has no effect, and would only wind up.
        if (before == null
                || now <= before.atMillis()
                || measured.total().writes().requests() == 0) {
            return Optional.empty();
        }
        double step = MAX_STEP;
        Double targetMs = bucket.policy().slo().getMeanMs();
        if (targetMs != null) {
            Timings reads = measured.total().reads().timings();
            double aim = LATENCY_AIM * targetMs;
            step = reads.count() == 0 ? 0 : MAX_STEP * (reads.meanMs() - aim) / Math.max(reads.meanMs(), aim);
        }
        Double budget = requireNonNull(bucket.policy().eventual()).budgetUsdPerMonth();
        if (budget != null) {
            double rate = (last.usd() - before.usd()) * 1_000 / (now - before.atMillis()) * CostModel.SECONDS_PER_MONTH;
            double spare = budget - rate - line.storageUsdPerMonth();
            double range = Math.max(
                    Math.abs(spare),
                    usdPerMonthEverywhere(bucket, statement.catalog().topology(), measured));
            step = Math.min(step, spare == 0 ? 0 : BUDGET_GAIN * spare / range);
        }
        chance = Math.max(0, Math.min(1, chance + step));
        double rounded = Math.rint(chance * STEPS) / STEPS;
        return rounded == bucket.extraReplicas()
                ? Optional.empty()
                : Optional.of(new Instruction.SetExtraReplicas(bucket.id(), bucket.policy(), rounded));
    }

    /** What the measured writes would cost if each went to every site. */
    private static double usdPerMonthEverywhere(Bucket bucket, Topology topology, Measurement measured) {
        double usdPerSecond = 0;
        for (Map.Entry<String, Activity> writer : measured.sites().entrySet()) {
            for (String site : bucket.plan().layout().sites()) {
                usdPerSecond += writer.getValue().writes().bytesPerSecond()
                        / CostModel.BYTES_PER_GB
                        * topology.egressUsdPerGb(writer.getKey(), site);
            }
        }
        return usdPerSecond * CostModel.SECONDS_PER_MONTH;
    }
}
