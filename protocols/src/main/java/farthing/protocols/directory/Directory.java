package farthing.protocols.directory;

import farthing.protocols.data.InvalidInputException;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** Turns instructions into amendments. */
public final class Directory {
    /** The request id of an instruction whose sender awaits no ruling. */
    public static final long NO_RECEIPT = 0;

    private Directory() {}

    /** The amendment that must be persisted before any other, while the journal is empty. */
    public static Amendment founding(Catalog first) {
        return new Amendment(1, List.of(new Edit.Found(first)));
    }

    /**
     * The next amendment, or none if there is nothing to do. A refusal is persisted too: only that shows that it was
     * not made by an outdated copy of the directory.
     */
    public static Optional<Amendment> decide(Catalog catalog, long request, Instruction instruction) {
        if (request != NO_RECEIPT && catalog.rulingOn(request).isPresent()) {
            return Optional.empty();
        }
        Draft draft = new Draft(catalog);
        Ruling ruling;
        try {
            ruling = rule(draft, instruction);
        } catch (InvalidInputException invalid) {
            draft = new Draft(catalog);
            ruling = new Ruling(Ruling.Code.INVALID, String.valueOf(invalid.getMessage()));
        }
        if (request != NO_RECEIPT) {
            draft.add(new Edit.AddReceipt(new Receipt(request, ruling)));
        }
        return draft.amendment();
    }

    private static Ruling rule(Draft draft, Instruction instruction) {
        if (instruction instanceof Instruction.PutBucket put) {
            return BucketRules.put(draft, put);
        } else if (instruction instanceof Instruction.DeleteBucket delete) {
            return BucketRules.delete(draft, delete);
        } else if (instruction instanceof Instruction.OnTenant onTenant) {
            return TenantRules.rule(draft, onTenant);
        } else if (instruction instanceof Instruction.Join join) {
            return NodeRules.join(draft, join);
        } else if (instruction instanceof Instruction.Drain drain) {
            return NodeRules.drain(draft, drain.node());
        } else if (instruction instanceof Instruction.ReplaceTopology replace) {
            return NodeRules.replaceTopology(draft, replace.topology());
        } else if (instruction instanceof Instruction.CancelDeletion cancel) {
            BucketRules.cancelDeletion(draft, cancel.bucket());
        } else if (instruction instanceof Instruction.Replan replan) {
            BucketRules.replan(draft, replan);
        } else if (instruction instanceof Instruction.Steer steer) {
            BucketRules.steer(draft, steer);
        } else if (instruction instanceof Instruction.SetExtraReplicas set) {
            BucketRules.setExtraReplicas(draft, set);
        } else if (instruction instanceof Instruction.Tune tune) {
            TuningRules.tune(draft, tune);
        } else if (instruction instanceof Instruction.SetRoundTrips set) {
            draft.add(new Edit.SetRoundTrips(set.rttMs()));
        } else if (instruction instanceof Instruction.ConfigureCache configure) {
            draft.add(new Edit.SetCacheSettings(configure.settings()));
        } else if (instruction instanceof Instruction.ResizeCache resize) {
            CacheRules.resize(draft, resize);
        } else if (instruction instanceof Instruction.InstallModel install) {
            draft.add(new Edit.SetModel(install.digest()));
        } else if (instruction instanceof Instruction.SetPresence presence) {
            NodeRules.setPresence(draft, presence);
        } else if (instruction instanceof Instruction.ConfirmVoters confirm) {
            NodeRules.confirmVoters(draft, confirm.voters());
        } else if (instruction instanceof Instruction.Report report) {
            new TreeMap<>(report.states()).forEach((group, state) -> GroupRules.report(draft, group, state));
        } else if (instruction instanceof Instruction.Rebuild rebuild) {
            GroupRules.rebuild(draft, rebuild.store());
        } else if (instruction instanceof Instruction.Tidy) {
            GroupRules.retargetAll(draft);
            NodeRules.forgetEmptied(draft);
        }
        return Ruling.DONE;
    }
}
