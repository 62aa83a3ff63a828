package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.journal.JournalEntry;
import farthing.protocols.journal.JournalResult;
import farthing.protocols.placement.GroupManager;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Step;
import farthing.protocols.placement.Target;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.simulation.Asked.Cause;
import farthing.protocols.view.GroupId;
import java.util.function.Consumer;

/** Drives one {@link GroupManager} as its persistent actor does: replay, take steps, and replay after a lost slot. */
final class ManagerCopy {
    private static final int RETRY_MILLIS = 150;
    private static final int IDLE_MILLIS = 1_000;

    final GroupId group;

    private final Cluster cluster;
    private final NodeProcess process;
    private Target target;
    private GroupManager manager;
    private boolean stopped;

    ManagerCopy(Cluster cluster, NodeProcess process, GroupId group) {
        this.cluster = cluster;
        this.process = process;
        this.group = group;
        this.target = cluster.owner.group(group).target();
    }

    void start() {
        later(0, this::replay);
    }

    void stop() {
        stopped = true;
    }

    boolean isRunning() {
        return !stopped && process.isAlive();
    }

    private void replay() {
        GroupState reported = cluster.owner.group(group).state();
        process.journal.read(group.toString(), process.now(), result -> {
            if (!(result instanceof JournalResult.Contents contents)) {
                later(RETRY_MILLIS, this::replay);
                return;
            }
            GroupState state = reported;
            for (JournalEntry entry : contents.entries()) {
                state = cluster.managers.decodeChosen(group, entry);
            }
            Invariant.ONE_STATE_A_JOURNAL_SLOT.check(
                    state.sequence() == contents.highest() && state.sequence() >= reported.sequence(), contents);
            cluster.coverage.reachIf(!state.progress().sweptTo().equals(Key.EMPTY), Milestone.SWEEP_RESUMED);
            manager = new GroupManager(process.host.id, process.host, state, target, process.now());
            publish(state);
        });
    }

    private void step() {
        if (!cluster.strikes(Fault.MISSED_ANNOUNCEMENT, 2)) {
            target = cluster.owner.group(group).target();
            manager.aim(target);
        }
        Step step = manager.next(process.now());
        if (step instanceof Step.Persist persist) {
            persist(persist.state());
        } else if (step instanceof Step.Sweep sweep) {
            process.proxyFor(Cause.MANAGER)
                    .sweep(
                            group,
                            sweep.view(),
                            sweep.after(),
                            process.now(),
                            outcome -> proceed(outcome, manager::swept));
        } else if (step instanceof Step.CheckEmpty check) {
            process.proxyFor(Cause.MANAGER)
                    .checkEmpty(group, check.view(), process.now(), outcome -> proceed(outcome, manager::checked));
        } else {
            later(cluster.storm ? RETRY_MILLIS : IDLE_MILLIS, this::step);
        }
    }

    private void persist(GroupState state) {
        JournalEntry entry = new JournalEntry(state.sequence(), cluster.managers.encode(state));
        process.journal.append(group.toString(), entry.sequence(), entry.bytes(), process.now(), result -> {
            if (result instanceof JournalResult.Written) {
                cluster.log("persists", process.host, state);
                manager.persisted(cluster.managers.decodeChosen(group, entry), process.now());
                publish(state);
            } else {
                cluster.coverage.reachIf(result instanceof JournalResult.Taken, Milestone.MANAGER_LOSES_SLOT);
                later(RETRY_MILLIS, this::replay);
            }
        });
    }

    private void publish(GroupState state) {
        later(0, () -> {
            cluster.owner.report(group, state);
            step();
        });
    }

    private <T> void proceed(Outcome<T> outcome, Consumer<T> then) {
        if (outcome instanceof Outcome.Done<T> done) {
            then.accept(done.value());
            later(0, this::step);
        } else if (outcome instanceof Outcome.Failed<T> failed) {
            Invariant.FAILURES_HAVE_A_CAUSE.check(
                    failed.failure() != Failure.CORRUPT
                            || cluster.scenario.variant().breaksARule(),
                    failed);
            later(RETRY_MILLIS, failed.failure() == Failure.SUPERSEDED ? this::replay : this::step);
        }
    }

    private void later(long delayMillis, Runnable action) {
        process.later(delayMillis, () -> {
            if (!stopped && !cluster.owner.isDeleted()) {
                action.run();
            }
        });
    }
}
