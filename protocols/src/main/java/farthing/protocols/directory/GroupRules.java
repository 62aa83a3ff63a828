package farthing.protocols.directory;

import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.GroupState.Emptiness;
import farthing.protocols.placement.Target;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import java.util.List;

/** The directory's rules for single groups: what their managers report, and when their targets change. */
final class GroupRules {
    private GroupRules() {}

    /** A report that is passed over because the draft is full comes again, as its manager sees it missing. */
    static void report(Draft draft, GroupId id, GroupState state) {
        Bucket before = draft.catalog().bucketWithId(id.bucket()).orElse(null);
        if (before == null
                || draft.isFull()
                || state.sequence() <= before.groups().get(id.index()).state().sequence()) {
            return;
        }
        Group group = new Group(before.groups().get(id.index()).target(), state);
        draft.add(new Edit.SetGroup(before.name(), id.index(), group));
        Bucket bucket = before.withGroup(id.index(), group);
        if (group.closedAndFound(Emptiness.OCCUPIED)) {
            retarget(draft, bucket, false);
        } else if (bucket.groups().stream().allMatch(each -> each.closedAndFound(Emptiness.EMPTY))) {
            draft.add(new Edit.RemoveBucket(bucket.name()));
        }
    }

    static void rebuild(Draft draft, StoreId store) {
        draft.catalog().bucketWithId(store.group().bucket()).ifPresent(bucket -> {
            Group group = bucket.groups().get(store.group().index());
            Target old = group.target();
            if (store.store() > old.damagedStore()) {
                Target target = new Target(
                        old.revision() + 1,
                        old.layout(),
                        old.nodes(),
                        old.overrides(),
                        old.closing(),
                        store.store(),
                        old.abandoned());
                draft.add(new Edit.SetGroup(bucket.name(), store.group().index(), new Group(target, group.state())));
            }
        });
    }

    static void retargetAll(Draft draft) {
        for (Bucket bucket : draft.catalog().buckets().values()) {
            if (!bucket.isDeleting() && !draft.isFull()) {
                retarget(draft, bucket, false);
            }
        }
    }

    static void retarget(Draft draft, Bucket bucket, boolean closing) {
        List<Group> groups =
                Targeting.retargeted(draft.catalog(), bucket, closing).groups();
        for (int index = 0; index < groups.size(); index++) {
            if (!groups.get(index).equals(bucket.groups().get(index))) {
                draft.add(new Edit.SetGroup(bucket.name(), index, groups.get(index)));
            }
        }
    }
}
