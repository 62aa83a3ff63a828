package farthing.protocols.autopilot;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a bucket's last answer from the planner for as long as its question stays much the same. */
final class Answers {
    private @Nullable Question asked;
    private Question.@Nullable Answer answer;
    private long plannings;

    Question.Answer to(Question question) {
        if (asked == null || answer == null || !question.isLike(asked) || !stillMeets(answer, question)) {
            answer = question.answer();
            asked = question;
            plannings++;
        }
        return answer;
    }

    /** The cheapest plan may lie right at a mean target, which the least shift of clients takes it past. */
    private static boolean stillMeets(Question.Answer answer, Question question) {
        return Stream.concat(answer.best().stream(), answer.rerouted().stream())
                .allMatch(plan -> question.isMetBy(question.predict(plan)));
    }

    long plannings() {
        return plannings;
    }
}
