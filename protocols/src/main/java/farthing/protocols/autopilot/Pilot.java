package farthing.protocols.autopilot;

import static java.util.Objects.requireNonNull;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Decision;
import farthing.protocols.directory.Decision.Action;
import farthing.protocols.directory.Decision.Cause;
import farthing.protocols.directory.Instruction;
import farthing.protocols.meter.Flow;
import farthing.protocols.meter.Measurement;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.replica.Contents;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Steers one bucket, a round at a time. All that it remembers can be lost, at the price of waiting again. */
final class Pilot {
    /** How many rounds a proposal must hold for after its first. */
    private static final int LASTING_ROUNDS = 4;

    /** A round with fewer requests and fewer bytes says nothing of where clients are. */
    private static final long MIN_REQUESTS = 5;

    private static final long MIN_BYTES = 10_000_000;

    /** Makes a site's targets count, and its traffic cost next to nothing. */
    private static final double ABSENT_SHARE = 1e-6;

    private static final long LEARNED_MILLIS = Duration.ofDays(30).toMillis();

    /** A dearer move waits until staying has cost as much, or for a day, so that it does not chase a daily cycle. */
    private static final double PROMPT_MOVE_USD = 1;

    private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
    private static final long MIN_LEAD_MILLIS = Duration.ofMinutes(1).toMillis();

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

    private final Answers answers = new Answers();
    private final Answers easedAnswers = new Answers();
    private final Visitors visitors = new Visitors();
    private @Nullable Streak streak;

    /** What the bucket's plan was last found good under. */
    private @Nullable Topology contentUnder;

    /** Limits that measured misses led to. They stay for long, or the cheaper plan would at once look good again. */
    private Map<String, Latency> learnedLimits = Map.of();

    private long learnedAt;

    long plannings() {
        return answers.plannings() + easedAnswers.plannings();
    }

    Optional<Instruction.Steer> review(Bucket bucket, Autopilot.Outlook outlook, Measurement measured) {
        if (bucket.isMoving()) {
            streak = null;
            return Optional.empty();
        }
        Optional<Workload> forecast = dueForecast(bucket, measured.contents(), outlook.wallMillis());
        Flow flow = measured.total().all();
        boolean quiet = forecast.isEmpty()
                && flow.requests() < MIN_REQUESTS
                && flow.bytesPerSecond() * bucket.policy().round().toSeconds() < MIN_BYTES;
        Question question = forecast.isPresent() || quiet
                ? ask(bucket, outlook, forecast.orElseGet(() -> whileQuiet(bucket, measured)))
                : askAsMeasured(bucket, outlook, measured.equivalent());
        Map<String, Latency> missed = forecast.isPresent()
                ? Map.of()
                : Targets.fromMeasuredMisses(bucket.policy().slo(), question.predict(bucket.plan()), measured);
        Map<String, Latency> limits = new TreeMap<>(question.limits());
        missed.forEach((site, limit) -> limits.merge(site, limit, Targets::tighter));
        question = question.withLimits(limits);

        Optional<Proposal> proposed = propose(question, answers, measured.contents())
                .filter(proposal -> !(quiet && proposal.missed() && !hasItsStatedWorkload(bucket)));
        if (proposed.filter(proposal -> proposal.action() == Action.STUCK).isPresent()) {
            // A target that cannot be met is no reason to pay more than need be.
            Optional<Proposal> saving =
                    propose(question.eased(), easedAnswers, measured.contents()).filter(Proposal::changesThePlan);
            question = saving.isPresent() ? question.eased() : question;
            proposed = saving.isPresent() ? saving : proposed;
        }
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
        if (onRecord || (forecast.isEmpty() && outlook.now() - held.since() < lastingMillis(bucket, proposal))) {
            return Optional.empty();
        }
        boolean acts = proposal.changesThePlan() && bucket.policy().autopilot().mode() == Piloting.Mode.ON;
        Decision decision = decide(proposal, acts, forecast.isPresent(), question, outlook.wallMillis());
        if (acts && !missed.isEmpty() && proposal.missed()) {
            learnedLimits = limits;
            learnedAt = outlook.now();
        }
        if (bucket.steering().endsWithTheLikeOf(decision)) {
            return Optional.empty();
        }
        streak = new Streak(held.proposal(), held.since(), decision);
        return Optional.of(new Instruction.Steer(
                bucket.id(), bucket.policy(), bucket.plan(), acts ? proposal.plan() : null, decision));
    }

    private static Optional<Proposal> propose(Question question, Answers answers, Contents contents) {
        Prediction present = question.predict(question.present());
        return present.usdPerMonth() < Proposal.MIN_SAVING_USD_PER_MONTH && question.isMetBy(present)
                ? Optional.empty()
                : Proposal.of(question, answers.to(question), contents);
    }

    /** A site that comes and goes keeps its targets while it is away, if it has them now. Its absence is never a miss. */
    private Question askAsMeasured(Bucket bucket, Autopilot.Outlook outlook, Workload workload) {
        Set<String> absent = visitors.absentFrom(workload.clients().keySet());
        Map<String, Double> clients = new TreeMap<>(workload.clients());
        absent.stream().filter(outlook.topology()::hasSite).forEach(site -> clients.put(site, ABSENT_SHARE));
        ask(bucket, outlook, workload.withClients(clients)).missedAmong(absent).forEach(clients::remove);
        return ask(bucket, outlook, workload.withClients(clients));
    }

    private Question ask(Bucket bucket, Autopilot.Outlook outlook, Workload workload) {
        Question question =
                new Question(outlook.topology(), bucket.policy(), bucket.plan(), outlook.sites(), workload, Map.of());
        if (!bucket.policy().slo().equals(Slo.NONE)) {
            return outlook.now() - learnedAt < LEARNED_MILLIS ? question.withLimits(learnedLimits) : question;
        }
        // A later topology may have left out a site of the starting layout.
        Plan start = Optional.ofNullable(bucket.steering().start())
                .filter(plan -> plan.layout().sites().stream().allMatch(outlook.topology()::hasSite))
                .orElse(bucket.plan());
        return question.withLimits(question.predict(start).latency());
    }

    private Decision decide(Proposal proposal, boolean acts, boolean forecast, Question question, long wallMillis) {
        Cause cause = forecast
                ? Cause.FORECAST
                : proposal.missed()
                        ? Cause.MISSED_TARGET
                        : changeSince(requireNonNull(contentUnder), question.topology());
        Workload workload = question.workload();
        Map<String, Double> busiest = workload.clients().entrySet().stream()
                .filter(client -> client.getValue() > ABSENT_SHARE)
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

    /** A forecast rules from early enough for its move to end, until there has been time to measure what came. */
    private static Optional<Workload> dueForecast(Bucket bucket, Contents contents, long wallMillis) {
        long round = bucket.policy().round().toMillis();
        long lead = 2 * MoveCost.millis(contents) + Math.max(MIN_LEAD_MILLIS, 2 * round);
        return Optional.ofNullable(bucket.policy().autopilot().forecast())
                .filter(forecast -> wallMillis >= forecast.startMillis() - lead
                        && wallMillis < forecast.startMillis() + LASTING_ROUNDS * round)
                .map(Piloting.Forecast::workload);
    }

    /** With no requests to go by, only storage is left to save on, for the sites that the plan was made for. */
    private static Workload whileQuiet(Bucket bucket, Measurement measured) {
        if (hasItsStatedWorkload(bucket)) {
            return requireNonNull(bucket.policy().workload());
        }
        Set<String> sites = bucket.plan().routing().routes().keySet();
        Set<String> clients =
                sites.isEmpty() ? Set.of(bucket.plan().layout().sites().get(0)) : sites;
        return new Measurement(Map.of(), measured.contents())
                .equivalent()
                .withClients(clients.stream().collect(Collectors.toMap(site -> site, site -> 1.0)));
    }

    private static boolean hasItsStatedWorkload(Bucket bucket) {
        return bucket.policy().workload() != null && bucket.steering().start() == null;
    }
}
