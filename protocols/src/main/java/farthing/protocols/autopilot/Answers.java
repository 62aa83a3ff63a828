package farthing.protocols.autopilot;

import org.jspecify.annotations.Nullable;

/** Keeps a bucket's last answer from the planner for as long as its question stays much the same. */
final class Answers {
    private @Nullable Question asked;
    private Question.@Nullable Answer answer;
    private long plannings;

    Question.Answer to(Question question) {
        if (asked == null || answer == null || !question.isLike(asked)) {
            answer = question.answer();
            asked = question;
            plannings++;
        }
        return answer;
    }

    long plannings() {
        return plannings;
    }
}
