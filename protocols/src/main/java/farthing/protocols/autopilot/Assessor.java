package farthing.protocols.autopilot;

import static java.util.Objects.requireNonNull;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Decision.Action;
import farthing.protocols.meter.Flow;
import farthing.protocols.meter.Measurement;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.replica.Contents;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds what one round's figures speak for: it chooses the workload and the limits to plan with, and asks the planner. */
final class Assessor {
    /**
     * One round's result.
     *
     * @param measuredMiss whether requests missed a target that the model says is met
     */
    record Finding(Question question, Optional<Proposal> proposal, boolean forecast, boolean measuredMiss) {}

    /** A round with fewer requests and fewer bytes says nothing of where clients are. */
    private static final long MIN_REQUESTS = 5;

    private static final long MIN_BYTES = 10_000_000;

    /** Makes a site's targets count, and its traffic cost next to nothing. */
    static final double ABSENT_SHARE = 1e-6;

    private static final long LEARNED_MILLIS = Duration.ofDays(30).toMillis();

    private static final long MIN_LEAD_MILLIS = Duration.ofMinutes(1).toMillis();

    private final Answers answers = new Answers();

    private final Answers easedAnswers = new Answers();

    private final Visitors visitors = new Visitors();

    /** Limits that measured misses led to. They stay for long, or the cheaper plan would at once look good again. */
    private Map<String, Latency> learnedLimits = Map.of();

    private long learnedAt;

    long plannings() {
        return answers.plannings() + easedAnswers.plannings();
    }

    void learn(Map<String, Latency> limits, long now) {
        learnedLimits = limits;
        learnedAt = now;
    }

    Finding assess(Bucket bucket, Autopilot.Outlook outlook, Measurement measured) {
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
            if (saving.isPresent()) {
                return new Finding(question.eased(), saving, forecast.isPresent(), false);
            }
        }
        return new Finding(question, proposed, forecast.isPresent(), !missed.isEmpty());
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

    /** A forecast rules from early enough for its move to end, until there has been time to measure what came. */
    private static Optional<Workload> dueForecast(Bucket bucket, Contents contents, long wallMillis) {
        long round = bucket.policy().round().toMillis();
        long lead = 2 * MoveCost.millis(contents) + Math.max(MIN_LEAD_MILLIS, 2 * round);
        return Optional.ofNullable(bucket.policy().autopilot().forecast())
                .filter(forecast -> wallMillis >= forecast.startMillis() - lead
                        && wallMillis < forecast.startMillis() + Pilot.LASTING_ROUNDS * round)
                .map(Piloting.Forecast::workload);
    }

    /** With no requests to go by, only storage is left to save on, for the sites that the plan was made for. */
    private static Workload whileQuiet(Bucket bucket, Measurement measured) {
        if (hasItsStatedWorkload(bucket)) {
            return requireNonNull(bucket.policy()
                    .plannedWorkload(bucket.plan().routing().routes().size()));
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
