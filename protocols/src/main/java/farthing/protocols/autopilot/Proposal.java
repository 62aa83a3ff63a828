package farthing.protocols.autopilot;

import farthing.protocols.directory.Decision.Action;
import farthing.protocols.planner.CostModel;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import farthing.protocols.replica.Contents;
import java.util.Optional;

/**
 * What one round's figures speak for.
 *
 * @param missed whether the present plan misses a target
 * @param usdAfter a month under the plan
 */
record Proposal(
        Action action, Plan from, Plan plan, boolean missed, double usdBefore, double usdAfter, double moveUsd) {
    /** Smaller savings are within the model's error, and chasing them would have a steady load move to and fro. */
    private static final double MIN_MOVE_SAVING = 0.10;

    private static final double MIN_REROUTE_SAVING = 0.03;
    static final double MIN_SAVING_USD_PER_MONTH = 0.01;

    /** Empty if the present plan is as good as any. */
    static Optional<Proposal> of(Question question, Question.Answer answer, Contents contents) {
        Prediction present = question.predict(question.present());
        boolean missed = !question.isMetBy(present);
        double before = present.usdPerMonth();
        Optional<Proposal> reroute = answer.rerouted()
                .map(plan -> new Proposal(
                        Action.REROUTED,
                        question.present(),
                        plan,
                        missed,
                        before,
                        costOf(plan, question),
                        MoveCost.rerouteUsd(question.topology(), question.present(), plan, contents)));
        Optional<Proposal> move = answer.best()
                .map(plan -> new Proposal(
                        Action.MOVED,
                        question.present(),
                        plan,
                        missed,
                        before,
                        costOf(plan, question),
                        MoveCost.usd(question.topology(), question.present(), plan, contents)));
        if (missed && reroute.isEmpty()) {
            return move.or(() -> Optional.of(
                    new Proposal(Action.STUCK, question.present(), question.present(), true, before, before, 0)));
        }
        double staying = reroute.map(Proposal::usdAfter).orElse(before);
        move = move.filter(other -> saves(staying, other.usdAfter, MIN_MOVE_SAVING));
        double horizonMonths = question.policy().autopilot().horizonSeconds() / CostModel.SECONDS_PER_MONTH;
        if (move.filter(other -> (staying - other.usdAfter) * horizonMonths >= other.moveUsd)
                .isPresent()) {
            return move;
        }
        Optional<Proposal> declined = move.map(other -> new Proposal(
                Action.DECLINED, question.present(), other.plan, false, staying, other.usdAfter, other.moveUsd));
        return reroute.filter(other -> missed
                        || (saves(before, other.usdAfter, MIN_REROUTE_SAVING)
                                && (before - other.usdAfter) * horizonMonths >= other.moveUsd))
                .or(() -> declined);
    }

    /** New routes drop no stored copies, whatever they make standby. */
    static double costOf(Plan plan, Question question) {
        Prediction prediction = question.predict(plan);
        return plan.layout().equals(question.present().layout())
                ? prediction.networkUsdPerMonth()
                        + Math.max(
                                prediction.storageUsdPerMonth(),
                                question.predict(question.present()).storageUsdPerMonth())
                : prediction.usdPerMonth();
    }

    boolean changesThePlan() {
        return action.changesThePlan();
    }

    double paybackMillis() {
        return moveUsd / (usdBefore - usdAfter) * CostModel.SECONDS_PER_MONTH * 1_000;
    }

    private static boolean saves(double before, double after, double share) {
        return before - after >= Math.max(MIN_SAVING_USD_PER_MONTH, share * before);
    }
}
