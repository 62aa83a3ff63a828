package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Request;
import farthing.protocols.replica.Change;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.simulation.Asked.Cause;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.util.HashSet;
import java.util.Set;

/** Works out from messages and disk changes which faults and rare paths a run has reached. */
final class Coverage {
    final Set<Enum<?>> reached = new HashSet<>();

    private final Set<Key> purged = new HashSet<>();

    void reach(Enum<?> faultOrMilestone) {
        reached.add(faultOrMilestone);
    }

    void reachIf(boolean condition, Milestone milestone) {
        if (condition) {
            reach(milestone);
        }
    }

    void asking(Asked asked, NodeId to, Cause trigger) {
        Command command = asked.request().command();
        if (trigger == Cause.TICK && asked.cause() != Cause.TICK) {
            reach(asked.nodes().contains(to) ? Milestone.RESEND : Milestone.WIDENING);
        }
        if (command instanceof Command.Fetch fetch) {
            reach(fetch.finalizing() ? Milestone.FINALIZING_FETCH : Milestone.FETCH);
        } else if (command instanceof Command.Store store) {
            boolean awaited = asked.request().id() != Request.NO_REPLY;
            reachIf(!awaited, Milestone.RESTOCK);
            reachIf(awaited && asked.cause() == Cause.READ, Milestone.WRITE_BACK);
            reachIf(awaited && asked.cause() == Cause.REPAIR, Milestone.REPAIR);
            reachIf(awaited && asked.cause() == Cause.MANAGER, Milestone.SWEEP_COPY);
            reachIf(asked.cause() == Cause.WRITE && purged.contains(store.key()), Milestone.WRITE_AFTER_PURGE);
        } else if (asked.cause() == Cause.READ) {
            reachIf(command instanceof Command.Finalize, Milestone.FINALIZE_BY_READER);
            reachIf(command instanceof Command.Prewrite, Milestone.PREWRITE_BY_READER);
        }
    }

    void answered(Asked asked, Answer answer) {
        Command command = asked.request().command();
        if (answer instanceof Answer.Refused) {
            reachIf(asked.cause() == Cause.READ, Milestone.READ_REFUSED);
            reachIf(
                    asked.cause() == Cause.WRITE && !(command instanceof Command.QueryCounter),
                    Milestone.WRITE_REFUSED);
        } else if (answer instanceof Answer.Held held) {
            reachIf(command instanceof Command.Fetch, Milestone.SUPERSEDED_FETCH);
            reachIf(
                    command instanceof Command.Query query
                            && query.wantPayload()
                            && held.hasPayload()
                            && held.payload() == null,
                    Milestone.HELD_VALUE_REUSED);
        } else if (answer instanceof Answer.Ack) {
            reachIf(command instanceof Command.RaiseFloor, Milestone.FLOOR_CARRY);
        }
    }

    void changing(DiskImage disk, Change change) {
        if (change instanceof Change.PutRecord put) {
            KeyRecord before = disk.record(put.store(), put.key());
            KeyRecord after = put.record();
            if (before.current().tag().equals(after.current().tag())) {
                reachIf(after.pending().size() < before.pending().size(), Milestone.ORPHAN_DROP);
                reachIf(after.held().size() < before.held().size(), Milestone.OLD_FRAGMENT_DROP);
            }
        } else if (change instanceof Change.DeleteRecord delete
                && !disk.record(delete.store(), delete.key()).current().isNone()) {
            reach(Milestone.PURGE);
            purged.add(delete.key());
        } else if (change instanceof Change.DropStore) {
            reach(Milestone.STORE_DROP);
        }
    }

    /** Only changes that the faults of the run can meet are counted. */
    void retuning(GroupId group, View.Moving view, Scenario scenario) {
        if (view.from().store() == view.to().store() && !scenario.faults().isEmpty()) {
            scenario.keys().stream()
                    .filter(key -> scenario.groupOf(key).equals(group))
                    .forEach(key -> reached.addAll(Retuning.of(view.from(), view.to(), key)));
        }
    }

    void moving(View.Moving view, long damagedStore) {
        Placement from = view.from();
        Placement to = view.to();
        boolean shared = from.store() == to.store();
        reachIf(from.isCoded() != to.isCoded(), Milestone.MOVE_OF_PROTOCOL);
        reachIf(!Set.copyOf(from.nodes()).equals(Set.copyOf(to.nodes())), Milestone.MOVE_OF_SITES);
        reachIf(
                from.isCoded()
                        && to.isCoded()
                        && from.layout().payloadsNeeded() != to.layout().payloadsNeeded(),
                Milestone.MOVE_OF_CODE);
        reachIf(shared && to.isCoded(), Milestone.MOVE_OF_CAS_QUORUMS);
        reachIf(shared && !to.isCoded() && !from.layout().equals(to.layout()), Milestone.MOVE_OF_ABD_QUORUMS);
        reachIf(shared && from.layout().equals(to.layout()), Milestone.MOVE_OF_OVERRIDES);
        reachIf(from.store() <= damagedStore, Milestone.MOVE_FOR_REBUILD);
        if (to.layout() instanceof Layout.Abd abd) {
            reachIf(abd.read() < abd.write(), Milestone.READ_QUORUM_BELOW_WRITE_QUORUM);
            reachIf(abd.read() > abd.write(), Milestone.READ_QUORUM_ABOVE_WRITE_QUORUM);
        }
    }
}
