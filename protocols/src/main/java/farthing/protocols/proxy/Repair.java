package farthing.protocols.proxy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Compares all replicas of a key, gives the highest version to the keepers that lack it, and tells them the result. */
final class Repair extends Operation<Version> {
    private final Key key;
    private final Placement placement;

    Repair(ProxyContext context, GroupId group, Key key, Placement placement) {
        super(context, group);
        this.key = key;
        this.placement = placement;
    }

    @Override
    boolean isUpkeep() {
        return true;
    }

    @Override
    void begin() {
        // Reading the local payload is free, and shows whether it is damaged.
        Survey.Question everyone = new Survey.Question(
                preferences().order(placement, List.of()),
                preferences().up(placement).count(),
                replica -> new Command.Query(key, placement.nodes().get(replica).equals(context.self), Tag.ZERO));
        new Survey<>(Answer.Held.class, this::surveyed).open(this, view().polls(key), polled -> everyone);
    }

    private void surveyed(Survey<Answer.Held> survey) {
        if (survey.expectsMore(0)) {
            return;
        }
        Findings findings = Findings.of(key, survey);
        Replicas reached = findings.answeredInTarget();
        if (placement.isCoded() && reached.count() == placement.size()) {
            // One replica alone cannot tell an abandoned prewrite from one whose finalize it missed.
            Command drop = new Command.DropOrphans(key, findings.version().tag());
            tell(placement, local(), replica -> drop);
        }
        supply(findings, reached);
    }

    private void supply(Findings findings, Replicas reached) {
        endPhase();
        Version version = findings.version();
        Holding holding = findings.target();
        Replicas keepers = preferences().keepers(placement, version);
        Replicas lacking = keepers.union(local()).intersection(reached).minus(holding.stocked);
        if (version.isNone() || lacking.isEmpty()) {
            finish(version, holding, keepers);
        } else if (version.isTombstone()) {
            store(version, holding, null, lacking, keepers);
        } else if (holding.payloadsLacking() > 0) {
            new Retrieval(this, findings, 0, () -> supply(findings, reached)).open();
        } else {
            Bytes value = Retrieval.verifiedValue(findings);
            if (value == null) {
                fail(Failure.CORRUPT);
            } else {
                store(version, holding, value, lacking, keepers);
            }
        }
    }

    private void store(Version version, Holding holding, @Nullable Bytes value, Replicas lacking, Replicas keepers) {
        IntFunction<@Nullable Payload> payloads = holding.encode(value);
        List<Integer> targets = new ArrayList<>();
        lacking.forEach(targets::add);
        Set<Integer> awaited = new HashSet<>(targets);
        Round.Listener listener = new Round.Listener() {
            @Override
            public boolean onAnswer(int replica, Answer answer) {
                if (answer instanceof Answer.Ack) {
                    holding.holders = holding.holders.with(replica);
                    holding.stocked = holding.stocked.with(replica);
                }
                if (awaited.remove(replica) && awaited.isEmpty()) {
                    finish(version, holding, keepers);
                }
                return true;
            }
        };
        new Round(this, placement, replica -> new Command.Store(key, version, payloads.apply(replica)), listener)
                .open(targets, targets.size(), version.size());
    }

    private void finish(Version version, Holding holding, Replicas keepers) {
        Command settle = new Command.Settle(key, version.tag(), holding.marks(keepers));
        tell(placement, holding.holders.union(holding.stocked), replica -> settle);
        succeed(version);
    }

    private Replicas local() {
        int index = placement.nodes().indexOf(context.self);
        return index < 0 ? Replicas.NONE : Replicas.NONE.with(index);
    }
}
