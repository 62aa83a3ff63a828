package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Command;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Reach;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lists a stretch of keys across a bucket's groups. A listing is a read, so it settles what it shows or leaves out. */
final class BucketListing {
    private static final int SPARE_KEYS_PER_GROUP = 16;

    private final ProxyContext context;
    private final long bucket;
    private final int groups;
    private final int limit;
    private final Reach reach;
    private final long deadline;
    private final Consumer<Outcome<Listed>> caller;
    private final NavigableMap<Key, Findings> keys = new TreeMap<>();
    private final NavigableMap<Key, ObjectInfo> objects = new TreeMap<>();
    private @Nullable Key cut;
    private int awaited;
    private int rounds;
    private boolean failed;

    BucketListing(
            ProxyContext context, long bucket, int groups, int limit, Reach reach, Consumer<Outcome<Listed>> caller) {
        this.reach = reach;
        this.context = context;
        this.bucket = bucket;
        this.groups = groups;
        this.limit = limit;
        this.deadline = context.newDeadline();
        this.caller = caller;
    }

    void start(Key prefix, Key after) {
        // Keys hash evenly, so a little more than each group's share nearly always fills the listing.
        int share = Math.min(limit, limit * 5 / 4 / groups + SPARE_KEYS_PER_GROUP);
        awaited = groups;
        for (int index = 0; index < groups; index++) {
            new PageQuery(
                            context,
                            new GroupId(bucket, index),
                            new Command.ListKeys(prefix, after, share, prefix.isInternal()))
                    .within(reach)
                    .start(deadline, outcome -> collect(outcome, 0, this::addPage, this::settleKeys));
        }
    }

    private void addPage(PageQuery.Merged page) {
        keys.putAll(page.keys());
        cut = PageQuery.earlier(cut, page.resumeAfter());
    }

    private void settleKeys() {
        List<Key> unsettled = new ArrayList<>();
        Key last = null;
        for (Findings findings : (cut == null ? keys : keys.headMap(cut, true)).values()) {
            if (objects.size() + unsettled.size() == limit) {
                cut = last;
                break;
            }
            last = findings.key();
            if (findings.isSettled()
                    || (last.isContent()
                            && context.views.of(new GroupId(bucket, 0)).isEventual())) {
                add(last, findings.version());
            } else {
                unsettled.add(last);
            }
        }
        awaited = unsettled.size();
        if (unsettled.isEmpty()) {
            finish();
        }
        int listingRounds = rounds;
        for (Key key : unsettled) {
            new Read(context, GroupId.of(bucket, groups, key), key, Read.Purpose.VERSION, Found.NOTHING)
                    .within(reach)
                    .start(
                            deadline,
                            outcome ->
                                    collect(outcome, listingRounds, found -> add(key, found.version()), this::finish));
        }
    }

    private void add(Key key, Version version) {
        if (version.info() != null) {
            objects.put(key, version.info());
        }
    }

    private void finish() {
        caller.accept(new Outcome.Done<>(new Listed(objects, cut), rounds));
    }

    private <T> void collect(Outcome<T> outcome, int earlierRounds, Consumer<T> each, Runnable afterLast) {
        if (failed) {
            return;
        }
        rounds = Math.max(rounds, earlierRounds + outcome.rounds());
        if (outcome instanceof Outcome.Done<T> done) {
            each.accept(done.value());
            if (--awaited == 0) {
                afterLast.run();
            }
        } else if (outcome instanceof Outcome.Failed<T> failure) {
            failed = true;
            caller.accept(failure.retyped());
        }
    }
}
