package farthing.protocols.autopilot;

import static java.util.Objects.requireNonNull;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Decision;
import farthing.protocols.directory.Decision.Action;
import farthing.protocols.directory.Decision.Cause;
import farthing.protocols.directory.Instruction;
import farthing.protocols.meter.Measurement;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns a bucket's lasting proposals into decisions. All that it remembers can be lost, at the price of waiting again. */
final class Pilot {
    /** How many rounds a proposal must hold for after its first. */
    static final int LASTING_ROUNDS = 4;

    /** A dearer move waits until staying has cost as much, or for a day, so that it does not chase a daily cycle. */
    private static final double PROMPT_MOVE_USD = 1;

    private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

    /** An earlier proposal still holds while its plan costs at most this many times the latest one's. */
    private static final double HOLDS_WITHIN = 1.05;

    private static final int CLIENTS_RECORDED = 4;

    /**
     * A proposal, and since when it has held.
     *
     * @param told the decision that it has led to, if any
     */
    private record Streak(
            Proposal proposal, long since, @Nullable Decision told) {}

    private final Assessor assessor = new Assessor();
    private @Nullable Streak streak;

    /** What the bucket's plan was last found good under. */
    private @Nullable Topology contentUnder;

    long plannings() {
        return assessor.plannings();
    }

    Optional<Instruction.Steer> review(Bucket bucket, Autopilot.Outlook outlook, Measurement measured) {
        if (bucket.isMoving()) {
            streak = null;
            return Optional.empty();
        }
        Assessor.Finding finding = assessor.assess(bucket, outlook, measured);
        Question question = finding.question();
        Optional<Proposal> proposed = finding.proposal();
        if (proposed.isEmpty() || contentUnder == null) {
            contentUnder = question.topology();
        }
        if (proposed.isEmpty()) {
            streak = null;
            return Optional.empty();
        }
        Proposal proposal = proposed.get();
        Streak held = streak != null && holds(streak.proposal(), proposal, question)
                ? streak
                : new Streak(proposal, outlook.now(), null);
        streak = held;
        // An instruction may be lost, so it is repeated until the catalog shows it.
        boolean onRecord = held.told() != null && bucket.steering().decisions().contains(held.told());
        if (onRecord || (!finding.forecast() && outlook.now() - held.since() < lastingMillis(bucket, proposal))) {
            return Optional.empty();
        }
        boolean acts = proposal.changesThePlan() && bucket.policy().autopilot().mode() == Piloting.Mode.ON;
        Decision decision = decide(proposal, acts, finding.forecast(), question, outlook.wallMillis());
        if (acts && finding.measuredMiss() && proposal.missed()) {
            assessor.learn(question.limits(), outlook.now());
        }
        if (bucket.steering().endsWithTheLikeOf(decision)) {
            return Optional.empty();
        }
        streak = new Streak(held.proposal(), held.since(), decision);
        return Optional.of(new Instruction.Steer(
                bucket.id(), bucket.policy(), bucket.plan(), acts ? proposal.plan() : null, decision));
    }

    private Decision decide(Proposal proposal, boolean acts, boolean forecast, Question question, long wallMillis) {
        Cause cause = forecast
                ? Cause.FORECAST
                : proposal.missed()
                        ? Cause.MISSED_TARGET
                        : changeSince(requireNonNull(contentUnder), question.topology());
        Workload workload = question.workload();
        Map<String, Double> busiest = workload.clients().entrySet().stream()
                .filter(client -> client.getValue() > Assessor.ABSENT_SHARE)
                .sorted(Map.Entry.<String, Double>comparingByValue()
                        .reversed()
                        .thenComparing(Map.Entry.comparingByKey()))
                .limit(CLIENTS_RECORDED)
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        return new Decision(
                wallMillis,
                proposal.changesThePlan() && !acts ? Action.RECOMMENDED : proposal.action(),
                cause,
                proposal.plan().layout(),
                workload.withClients(busiest),
                question.firstMiss(question.predict(question.present())).orElse(null),
                proposal.usdBefore(),
                proposal.usdAfter(),
                proposal.moveUsd());
    }

    private static Cause changeSince(Topology before, Topology now) {
        return !before.sites().equals(now.sites()) ? Cause.PRICES : before.equals(now) ? Cause.WORKLOAD : Cause.LATENCY;
    }

    private static boolean holds(Proposal earlier, Proposal latest, Question question) {
        return earlier.action() == latest.action()
                && earlier.from().equals(latest.from())
                && (latest.action() == Action.STUCK
                        || (question.isMetBy(question.predict(earlier.plan()))
                                && Proposal.costOf(earlier.plan(), question) <= HOLDS_WITHIN * latest.usdAfter()));
    }

    /** Rounds are told by a clock that ticks each second, so half of one is allowed for. */
    private static double lastingMillis(Bucket bucket, Proposal proposal) {
        double rounds = (LASTING_ROUNDS - 0.5) * bucket.policy().round().toMillis();
        boolean dear = proposal.changesThePlan() && !proposal.missed() && proposal.moveUsd() >= PROMPT_MOVE_USD;
        return dear ? Math.max(rounds, Math.min(proposal.paybackMillis(), (double) DAY_MILLIS)) : rounds;
    }
}
