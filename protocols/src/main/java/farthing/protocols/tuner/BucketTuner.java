package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.OverrideRoom;
import farthing.protocols.directory.TuningStep;
import farthing.protocols.directory.TuningStep.Action;
import farthing.protocols.layout.Quorums;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.TunerSettings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The autonomic manager of one bucket. It gives the hottest keys their own quorums step by step while that pays, then
 * sets the tail's, and rests until the workload changes.
 */
final class BucketTuner {
    /** With fewer, a round says nothing. */
    private static final int MIN_REQUESTS = 10;

    /** A step that touches fewer of the requests would not repay its move. */
    private static final double MIN_STEP_SHARE = 0.005;

    private static final double SHARE_TO_RECOMMEND_AGAIN = 0.1;

    /** A new tail frees overrides, so the head is tuned again after it; but not for ever. */
    private static final int MAX_TAIL_CHANGES = 3;

    private static final double NEWS_SHARE = 0.09;
    private static final double TAIL_FADING = 0.7;

    /** What one round is decided with. */
    record Round(
            Bucket bucket, Observation seen, Function<Heat.Conditions, Advice> advice, int slots, long wallMillis) {}

    private final TunerSettings settings;
    private final Heat heat = new Heat();
    private Trials trials = new Trials();

    /** Since the last change, which altered what belongs to the tail. */
    private Traffic tail = Traffic.NONE;

    private int quarantine;
    private int tailChanges;
    private boolean settled;
    private boolean shifted;
    private double settledMisfit;
    private double unweighedRequests;
    private long expiredAt;

    BucketTuner(TunerSettings settings) {
        this.settings = settings;
    }

    Optional<Instruction.Tune> review(Round round) {
        Bucket bucket = round.bucket();
        Observation seen = round.seen();
        if (heat.absorb(seen, bucket.tuned().overrides().keySet(), round.slots())) {
            trials = new Trials();
            tail = Traffic.NONE;
            resume();
        }
        if (bucket.isMoving()) {
            quarantine = settings.quarantineRounds();
            return Optional.empty();
        }
        if (quarantine > 0) {
            quarantine--;
            return Optional.empty();
        }
        if (seen.requests() < MIN_REQUESTS) {
            return settings.mode() == Piloting.Mode.ON ? expire(round) : Optional.empty();
        }
        tail = tail.times(TAIL_FADING).plus(seen.tail());
        if (settings.mode() == Piloting.Mode.RECOMMEND) {
            return hasNews(round) ? recommend(round) : Optional.empty();
        }
        Trials.Verdict verdict =
                trials.judge(Setting.of(bucket), seen.performance(), heat.round(), settings.gainSteps());
        if (verdict instanceof Trials.Undo undo) {
            return install(round, Action.UNDONE, undo.to(), undo.gain());
        }
        return verdict instanceof Trials.Doubtful ? Optional.empty() : tune(round);
    }

    private Optional<Instruction.Tune> tune(Round round) {
        if (settled && !hasNews(round)) {
            return expire(round);
        }
        Setting present = Setting.of(round.bucket());
        Advice advice = round.advice().apply(heat.conditions());
        Allotment allotment = allotment(round, advice);
        Quorums wantedTail = wantedTail(round, advice, allotment);
        double misfit = shareOf(changed(present, allotment.with(present.tail(), Integer.MAX_VALUE)));
        if (settled) {
            settledMisfit = Math.min(settledMisfit, misfit);
            if (misfit < settledMisfit + MIN_STEP_SHARE
                    && wantedTail.equals(present.tail())
                    && OverrideRoom.slots(present.overrides()) <= round.slots()) {
                return expire(round);
            }
            resume();
        }
        OptionalDouble gain = trials.meanGain(settings.gainSteps());
        Double shownGain = gain.isPresent() ? gain.getAsDouble() : null;
        Setting head = allotment.with(present.tail(), settings.topKeys());
        boolean promising = shareOf(changed(present, head)) >= Math.min(MIN_STEP_SHARE, settings.minGain())
                || OverrideRoom.slots(present.overrides()) > round.slots();
        if (!head.equals(present) && promising && gain.orElse(Double.MAX_VALUE) > settings.minGain()) {
            return attempt(round, Action.HEAD, head, shownGain);
        }
        if (!wantedTail.equals(present.tail()) && tailChanges++ < MAX_TAIL_CHANGES) {
            trials.forgetGains();
            return attempt(round, Action.TAIL, allotment.with(wantedTail, Integer.MAX_VALUE), shownGain);
        }
        settled = true;
        settledMisfit = misfit;
        return Optional.of(instruction(round, present, step(round, Action.SETTLED, present, shownGain)));
    }

    /** Weighing every key again is the tuner's main cost, and a few requests could not change the result. */
    private boolean hasNews(Round round) {
        unweighedRequests += round.seen().requests();
        boolean enough = unweighedRequests >= NEWS_SHARE * heat.total().requests();
        unweighedRequests = enough ? 0 : unweighedRequests;
        return enough;
    }

    private void resume() {
        trials.forgetGains();
        tailChanges = 0;
        settled = false;
        shifted = true;
    }

    /** At most once in a cooling time, since keys cool one by one and each change is a move. */
    private Optional<Instruction.Tune> expire(Round round) {
        Setting present = Setting.of(round.bucket());
        Map<Key, Quorums> kept = new HashMap<>(present.overrides());
        heat.keys().stream().filter(this::hasCooled).forEach(known -> kept.remove(known.key()));
        if (kept.size() == present.overrides().size() || heat.round() - expiredAt < settings.coolRounds()) {
            return Optional.empty();
        }
        expiredAt = heat.round();
        return install(round, Action.EXPIRED, new Setting(present.tail(), kept), null);
    }

    private Optional<Instruction.Tune> recommend(Round round) {
        Setting present = Setting.of(round.bucket());
        Advice advice = round.advice().apply(heat.conditions());
        Allotment allotment = allotment(round, advice);
        Setting best = allotment.with(wantedTail(round, advice, allotment), Integer.MAX_VALUE);
        TuningStep step = step(round, Action.RECOMMENDED, best, null);
        List<TuningStep> steps = round.bucket().tuned().steps();
        TuningStep last = steps.isEmpty() ? null : steps.get(steps.size() - 1);
        boolean said = last != null
                && last.action() == Action.RECOMMENDED
                && last.tail().equals(step.tail())
                && Math.abs(last.share() - step.share()) < SHARE_TO_RECOMMEND_AGAIN;
        if (said || best.equals(present)) {
            return Optional.empty();
        }
        quarantine = settings.quarantineRounds();
        return Optional.of(instruction(round, present, step));
    }

    private Allotment allotment(Round round, Advice advice) {
        Set<Key> owners = round.bucket().policy().overrides().keySet();
        return new Allotment(
                heat,
                advice,
                Setting.of(round.bucket()),
                known -> !owners.contains(known.key()) && !hasCooled(known),
                trials::bans,
                round.slots());
    }

    private Quorums wantedTail(Round round, Advice advice, Allotment allotment) {
        Setting present = Setting.of(round.bucket());
        if (tail.requests() < MIN_REQUESTS || trials.bansTail(heat.round())) {
            return present.tail();
        }
        Quorums forTheMean = advice.choose(Heat.Mix.of(tail), present.tail());
        // Chunks are counted in the tail and for no tenant, and with one tenant the mean is right.
        boolean byTenant = heat.tenants().size() > 1
                && round.seen().tail().bytes() <= round.seen().total().bytes();
        return byTenant ? new TailChoice(heat, advice, allotment).insteadOf(forTheMean) : forTheMean;
    }

    private boolean hasCooled(Heat.Known known) {
        return heat.round() - known.lastRound() >= settings.coolRounds();
    }

    private Optional<Instruction.Tune> attempt(Round round, Action action, Setting next, @Nullable Double gain) {
        trials.begin(Setting.of(round.bucket()), next, round.seen().performance());
        return install(round, action, next, gain);
    }

    /** An instruction that is lost needs no repeating: the next review finds the bucket as it was. */
    private Optional<Instruction.Tune> install(Round round, Action action, Setting next, @Nullable Double gain) {
        TuningStep step = step(round, action, next, gain);
        quarantine = settings.quarantineRounds();
        tail = Traffic.NONE;
        return Optional.of(instruction(round, next, step));
    }

    private TuningStep step(Round round, Action action, Setting next, @Nullable Double gain) {
        Setting present = Setting.of(round.bucket());
        Traffic affected = changed(present, next);
        boolean asked = action != Action.EXPIRED;
        return new TuningStep(
                round.wallMillis(),
                action,
                shifted && asked,
                TuningStep.Changes.between(present.overrides(), next.overrides()),
                next.tail(),
                shareOf(affected),
                (affected.requests() > 0 ? affected : heat.total()).writeShare(),
                round.seen().performance().requestsPerSecond(),
                gain,
                asked && round.advice().apply(heat.conditions()).isLearned());
    }

    private Instruction.Tune instruction(Round round, Setting next, TuningStep step) {
        Bucket bucket = round.bucket();
        shifted = false;
        return new Instruction.Tune(
                bucket.id(), bucket.policy(), bucket.tuned().revision(), next.tail(), next.overrides(), step);
    }

    /** The remembered requests whose quorums differ between two settings. */
    private Traffic changed(Setting present, Setting next) {
        Traffic keys = heat.trafficOf(present.keysChangedIn(next));
        if (present.tail().equals(next.tail())) {
            return keys;
        }
        Set<Key> own = new HashSet<>(present.overrides().keySet());
        own.addAll(next.overrides().keySet());
        return keys.plus(heat.total()).minus(heat.trafficOf(own));
    }

    private double shareOf(Traffic part) {
        return Math.max(
                0, Math.min(1, part.requests() / Math.max(1, heat.total().requests())));
    }
}
