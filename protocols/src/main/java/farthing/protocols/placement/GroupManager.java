package farthing.protocols.placement;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.placement.GroupState.Emptiness;
import farthing.protocols.proxy.Swept;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.util.List;
import java.util.Set;

/**
 * Decides the steps of one running copy of a group's manager. Views come about only by being persisted, and the journal
 * takes one event for each sequence number, so copies that run at once cannot disagree on an epoch.
 */
public final class GroupManager {
    /** A crash repeats at most this much of a sweep, which then finds its keys copied. */
    private static final long CHECKPOINT_MILLIS = 2_000;

    private final NodeId self;
    private final Peers peers;
    private GroupState state;
    private Target target;
    private GroupState.Progress progress;
    private boolean sweepEnded;
    private boolean hasPersisted;
    private long persistedAt;

    /** The state is the journal's last, or the directory's while the journal is empty. */
    public GroupManager(NodeId self, Peers peers, GroupState state, Target target, long now) {
        this.self = self;
        this.peers = peers;
        this.state = state;
        this.target = target;
        this.progress = state.progress();
        this.persistedAt = now;
    }

    public GroupState state() {
        return state;
    }

    public void aim(Target offered) {
        target = offered.revision() > target.revision() ? offered : target;
    }

    public void persisted(GroupState next, long now) {
        state = next;
        progress = next.progress();
        sweepEnded = false;
        hasPersisted = true;
        persistedAt = now;
    }

    /** Takes the result of the last {@link Step.Sweep}. */
    public void swept(Swept page) {
        sweepEnded = page.resumeAfter() == null;
        progress = new GroupState.Progress(
                page.resumeAfter() == null ? progress.sweptTo() : page.resumeAfter(),
                progress.sweptKeys() + page.keys(),
                page.storedKeys(),
                Emptiness.UNCHECKED);
    }

    /** Takes the result of the last {@link Step.CheckEmpty}. */
    public void checked(boolean empty) {
        progress = new GroupState.Progress(Key.EMPTY, 0, 0, empty ? Emptiness.EMPTY : Emptiness.OCCUPIED);
    }

    /** To be asked only while no earlier step is still running. */
    public Step next(long now) {
        View recounted = target.revision() < state.revision() ? state.view() : recounted(state.view());
        if (recounted.epoch() != state.view().epoch()) {
            return enter(state.revision(), recounted);
        }
        // A move is never abandoned, since the new layout may hold the only copy of a write.
        if (state.view() instanceof View.Moving moving) {
            return moving(moving, now);
        }
        if (target.revision() < state.revision()) {
            return idle();
        }
        return state.view() instanceof View.Closed closed ? closed(closed) : stable((View.Stable) state.view());
    }

    private Step moving(View.Moving view, long now) {
        if (sweepEnded) {
            return enter(state.revision(), new View.Stable(view.epoch() + 1, view.to()));
        }
        boolean checkpoint = !progress.equals(state.progress()) && now - persistedAt >= CHECKPOINT_MILLIS;
        return checkpoint ? saveProgress() : new Step.Sweep(view, progress.sweptTo());
    }

    private Step closed(View.Closed view) {
        if (!target.closing()) {
            return enter(state.revision(), new View.Stable(view.epoch() + 1, view.placement()));
        }
        if (target.revision() > state.revision()) {
            return enter(target.revision(), view);
        }
        if (progress.emptiness() == Emptiness.UNCHECKED) {
            return new Step.CheckEmpty(view);
        }
        return progress.equals(state.progress()) ? idle() : saveProgress();
    }

    private Step stable(View.Stable view) {
        long epoch = view.epoch() + 1;
        Placement present = view.placement();
        if (target.closing()) {
            return enter(target.revision(), new View.Closed(epoch, present));
        }
        Placement wanted = wanted(present, epoch);
        if (wanted.equals(present)) {
            return target.revision() == state.revision() ? idle() : enter(target.revision(), view);
        }
        return present.hasQuorums(peers) && wanted.hasQuorums(peers)
                ? enter(target.revision(), new View.Moving(epoch, present, wanted))
                : idle();
    }

    /** The target, in the present store if its records can serve as they are. */
    private Placement wanted(Placement present, long epoch) {
        if (present.store() <= target.damagedStore()) {
            return target.inStore(epoch);
        }
        if (present.layout() instanceof Layout.Eventual) {
            boolean same = present.nodes().equals(target.nodes())
                    && present.layout().equals(counted(target.inStore(epoch)).layout());
            return same ? present : target.inStore(epoch);
        }
        if (present.layout() instanceof Layout.Abd old
                && target.layout() instanceof Layout.Abd next
                && Set.copyOf(present.nodes()).equals(Set.copyOf(target.nodes()))) {
            // Marks name replicas by position, so the order stays.
            Layout layout = new Layout.Abd(old.sites(), next.read(), next.write());
            return new Placement(present.store(), layout, present.nodes(), target.overrides());
        }
        // A finalized tag must have a prewrite quorum of fragments, which a larger quorum cannot take for granted.
        boolean sameFragments = present.layout() instanceof Layout.Cas old
                && target.layout() instanceof Layout.Cas next
                && old.k() == next.k()
                && next.prewrite() <= old.prewrite()
                && present.nodes().equals(target.nodes());
        return target.inStore(sameFragments ? present.store() : epoch);
    }

    /**
     * Every site is in an eventual bucket's layout, so a disk that is lost beyond its tolerance would otherwise stop
     * all its moves for good. The objects that were only there are lost either way.
     */
    private View recounted(View view) {
        List<Placement> counted = view.placements().stream().map(this::counted).toList();
        if (counted.equals(view.placements()) || view instanceof View.Closed) {
            return view;
        }
        return view instanceof View.Moving
                ? new View.Moving(view.epoch() + 1, counted.get(0), counted.get(1))
                : new View.Stable(view.epoch() + 1, counted.get(0));
    }

    private Placement counted(Placement placement) {
        if (!(placement.layout() instanceof Layout.Eventual layout)) {
            return placement;
        }
        int gone = (int)
                placement.nodes().stream().filter(target.abandoned()::contains).count();
        return new Placement(
                placement.store(),
                new Layout.Eventual(layout.sites(), layout.copies(), gone),
                placement.nodes(),
                placement.overrides());
    }

    /** One event from each copy shows where the manager runs, and makes its next event take a single round. */
    private Step idle() {
        return hasPersisted ? new Step.Wait() : saveProgress();
    }

    private Step saveProgress() {
        return new Step.Persist(new GroupState(state.sequence() + 1, self, state.revision(), state.view(), progress));
    }

    private Step enter(long revision, View view) {
        return new Step.Persist(new GroupState(state.sequence() + 1, self, revision, view, GroupState.Progress.NONE));
    }
}
