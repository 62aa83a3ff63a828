package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Command;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.View;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs pages of moves' sweeps within this node's bounds on memory and bandwidth. */
final class Sweeps {
    private static final int MAX_RUNNING_PAGES = 12;

    /** A manager asks for one page at a time, so this is room for every group of a full catalog. */
    private static final int MAX_QUEUED_PAGES = 8_192;

    private static final int MAX_COPIES_PER_PAGE = 64;
    private static final long MAX_COPY_BYTES_PER_PAGE = 4 << 20;

    private final ProxyContext context;
    private final List<SweptPage> running = new ArrayList<>();
    private final Deque<SweptPage> queued = new ArrayDeque<>();

    /** When the bytes copied so far will have been paid for at the allowed rate. */
    private double paidUntilMillis = Double.NEGATIVE_INFINITY;

    Sweeps(ProxyContext context) {
        this.context = context;
    }

    void start(GroupId group, View.Moving view, Key after, Consumer<Outcome<Swept>> caller) {
        if (queued.size() >= MAX_QUEUED_PAGES) {
            caller.accept(new Outcome.Failed<>(Failure.BUSY, false, 0));
            return;
        }
        queued.add(new SweptPage(group, view, after, caller));
        startQueued();
    }

    private void startQueued() {
        while (running.size() < MAX_RUNNING_PAGES && !queued.isEmpty()) {
            SweptPage page = queued.remove();
            running.add(page);
            page.list();
        }
    }

    boolean isIdle() {
        return running.isEmpty();
    }

    void tick() {
        if (running.size() > 1) {
            // Takes turns, so that no page starves while the rate is the limit.
            Collections.rotate(running, 1);
        }
        List.copyOf(running).forEach(SweptPage::copySome);
    }

    private boolean mayCopy(long bytes) {
        if (paidUntilMillis > context.now) {
            return false;
        }
        double credit = context.now - 2.0 * Proxy.TICK.toMillis();
        paidUntilMillis = Math.max(paidUntilMillis, credit) + bytes * 1000.0 / context.limits.sweepBytesPerSecond();
        return true;
    }

    private final class SweptPage {
        private final GroupId group;
        private final View.Moving view;
        private final Key after;
        private final Consumer<Outcome<Swept>> caller;
        private final Deque<Findings> waiting = new ArrayDeque<>();
        private @Nullable Swept result;
        private int copies;
        private long copyBytes;

        SweptPage(GroupId group, View.Moving view, Key after, Consumer<Outcome<Swept>> caller) {
            this.group = group;
            this.view = view;
            this.after = after;
            this.caller = caller;
        }

        /** The listing fences the old layout's largest quorum, so no write can finish there behind the sweep. */
        void list() {
            new PageQuery(context, group, new Command.ListKeys(Key.EMPTY, after, context.limits.sweepPageKeys(), true))
                    .startIn(view, outcome -> unlessFailed(outcome, this::carryFloor));
        }

        void carryFloor(PageQuery.Merged page) {
            if (page.floor() == 0) {
                copy(page);
            } else {
                new FloorCarrying(context, group, view.to(), page.floor())
                        .startIn(view, outcome -> unlessFailed(outcome, floor -> copy(page)));
            }
        }

        void copy(PageQuery.Merged page) {
            page.keys().values().stream()
                    .filter(key -> !key.isSettledInTarget())
                    .forEach(waiting::add);
            result = new Swept(page.resumeAfter(), page.keys().size(), page.storedKeys());
            copySome();
        }

        void copySome() {
            while (!waiting.isEmpty()
                    && copies < MAX_COPIES_PER_PAGE
                    && copyBytes < MAX_COPY_BYTES_PER_PAGE
                    && mayCopy(waiting.element().version().size())) {
                Findings key = waiting.remove();
                long bytes = key.version().size();
                copies++;
                copyBytes += bytes;
                Read.copying(context, group, key)
                        .startIn(
                                view,
                                outcome -> unlessFailed(outcome, found -> {
                                    copies--;
                                    copyBytes -= bytes;
                                    copySome();
                                }));
            }
            if (result != null && waiting.isEmpty() && copies == 0) {
                finish(new Outcome.Done<>(result, 0));
            }
        }

        <T> void unlessFailed(Outcome<T> outcome, Consumer<T> then) {
            if (outcome instanceof Outcome.Done<T> done) {
                then.accept(done.value());
            } else if (outcome instanceof Outcome.Failed<T> failed) {
                waiting.clear();
                finish(failed.retyped());
            }
        }

        private void finish(Outcome<Swept> outcome) {
            if (running.remove(this)) {
                caller.accept(outcome);
                startQueued();
            }
        }
    }
}
