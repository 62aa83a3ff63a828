package farthing.protocols.proxy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Poll;
import farthing.protocols.view.Reach;
import farthing.protocols.view.View;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A PUT or a DELETE: chooses a tag above every finished write, then spreads it. */
final class Write extends Writing {
    private final @Nullable Bytes value;
    private @Nullable Holding lastAttempt;

    /** Info and value are both null for a delete. */
    Write(ProxyContext context, GroupId group, Key key, @Nullable ObjectInfo info, @Nullable Bytes value, Reach reach) {
        super(context, group, key, info);
        this.value = value;
        within(reach);
    }

    @Override
    void begin() {
        // A refused write keeps its tag: a reader may have seen it, and under a fresh one it would take effect twice.
        Version chosen = version;
        if (chosen == null) {
            queryCounters(view().polls(key), this::chooseTag);
        } else if (view() instanceof View.Moving) {
            // Unless the old layout is fenced first, a stale reader could miss this write after it has finished.
            queryCounters(view().polls(key).subList(0, 1), fenced -> spread(chosen));
        } else {
            spread(chosen);
        }
    }

    private void queryCounters(List<Poll> polls, Consumer<Survey<Answer.Counter>> then) {
        Preferences preferences = preferences();
        Command query = new Command.QueryCounter(key);
        new Survey<>(Answer.Counter.class, then)
                .open(
                        this,
                        polls,
                        placement -> new Survey.Question(
                                preferences.order(placement, preferences.route().query()), 0, replica -> query));
    }

    private void chooseTag(Survey<Answer.Counter> survey) {
        long full = value == null
                ? 0
                : survey.targetAnswers().stream()
                        .filter(counter -> !counter.hasRoom())
                        .count();
        if (full > 0) {
            // Finding out now lets the write be refused before any replica has it.
            Layout layout = target().layoutFor(key);
            int needed = layout instanceof Layout.Cas code ? code.prewrite() : layout.settleQuorum();
            if (survey.targetAnswers().size() - full < needed) {
                survey.widenTarget();
                if (full > layout.size() - needed || !survey.expectsMore(0)) {
                    fail(Failure.FULL);
                }
                return;
            }
        }
        long highest =
                survey.allAnswers().mapToLong(Answer.Counter::counter).max().orElseThrow();
        Version chosen = new Version(context.newTag(highest + 1), info);
        survey.allAnswers()
                .map(Answer.Counter::upload)
                .filter(Objects::nonNull)
                .distinct()
                .forEach(upload -> context.displacing.manifest(group, key, upload));
        if (choosingOnly) {
            succeed(chosen);
        } else {
            version = chosen;
            spread(chosen);
        }
    }

    private void spread(Version chosen) {
        endPhase();
        Holding holding = new Holding(target(), key);
        // Fragments stay in their store from one epoch to the next, and its prewrite quorum never grows.
        if (lastAttempt != null
                && lastAttempt.prewritten
                && lastAttempt.placement.store() == holding.placement.store()) {
            holding.prewritten = true;
            holding.stocked = lastAttempt.stocked;
        }
        lastAttempt = holding;
        new Spread<>(this, key, chosen, holding, chosen).start(value);
    }
}
