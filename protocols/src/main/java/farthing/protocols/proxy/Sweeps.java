package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Command;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.View;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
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
            boolean narrow = RisingKeys.areAllThatNeedCopies(view);
            int limit = narrow ? 1 : context.limits.sweepPageKeys();
            Consumer<PageQuery.Merged> next = narrow ? page -> queryRisingKeys() : this::copyListed;
            new PageQuery(context, group, new Command.ListKeys(Key.EMPTY, after, limit, true))
                    .startIn(view, outcome -> unlessFailed(outcome, page -> carryFloor(page, next)));
        }

        /** Even within one store: a floor that an earlier move brought may be out of a smaller read quorum's sight. */
        void carryFloor(PageQuery.Merged page, Consumer<PageQuery.Merged> next) {
            if (page.floor() == 0) {
                next.accept(page);
            } else {
                new FloorCarrying(context, group, view.to(), page.floor())
                        .startIn(view, outcome -> unlessFailed(outcome, floor -> next.accept(page)));
            }
        }

        void copyListed(PageQuery.Merged page) {
            copy(page.keys().values(), new Swept(page.resumeAfter(), page.keys().size(), page.storedKeys()));
        }

        void queryRisingKeys() {
            NavigableSet<Key> rising = RisingKeys.of(view);
            List<Key> keys = rising.tailSet(after, false).stream()
                    .limit(Math.min(context.limits.sweepPageKeys(), MAX_COPIES_PER_PAGE))
                    .toList();
            if (keys.isEmpty()) {
                copy(List.of(), new Swept(null, 0, rising.size()));
                return;
            }
            Key last = keys.get(keys.size() - 1);
            Swept page = new Swept(last.equals(rising.last()) ? null : last, keys.size(), rising.size());
            List<Findings> found = new ArrayList<>();
            for (Key key : keys) {
                new KeyQuery(context, group, key)
                        .startIn(
                                view,
                                outcome -> unlessFailed(outcome, findings -> {
                                    found.add(findings);
                                    if (found.size() == keys.size()) {
                                        copy(found, page);
                                    }
                                }));
            }
        }

        void copy(Collection<Findings> keys, Swept page) {
            keys.stream()
                    .filter(key -> isEventual(key) || !key.isSettledInTarget())
                    .forEach(waiting::add);
            result = page;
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
                Operation<?> copy = isEventual(key)
                        ? new Restore(context, group, key.key(), false)
                        : Read.copying(context, group, key);
                copy.startIn(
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

        private boolean isEventual(Findings key) {
            return view.isEventual() && key.key().isContent();
        }

        private void finish(Outcome<Swept> outcome) {
            if (running.remove(this)) {
                caller.accept(outcome);
                startQueued();
            }
        }
    }
}
