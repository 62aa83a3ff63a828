package farthing.protocols.proxy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds a key's highest version, and makes sure that it is settled before anyone learns of it. */
final class Read extends Operation<Found> {
    enum Purpose {
        VALUE,
        VERSION,
        /** A move's sweep: the version must end up settled in the new layout. */
        COPY
    }

    private final Key key;
    private final Purpose purpose;
    private Found known;
    private @Nullable Findings listed;

    /** No payload is sent for the version that is {@code known} already. */
    Read(ProxyContext context, GroupId group, Key key, Purpose purpose, Found known) {
        super(context, group);
        this.key = key;
        this.purpose = purpose;
        this.known = known.value() == null ? Found.NOTHING : known;
    }

    /** A copy for which the sweep's listing stands in as the first query. */
    static Read copying(ProxyContext context, GroupId group, Findings listed) {
        Read copy = new Read(context, group, listed.key(), Purpose.COPY, Found.NOTHING);
        copy.listed = listed;
        return copy;
    }

    @Override
    void begin() {
        Findings findings = listed;
        listed = null;
        if (findings != null) {
            proceed(findings);
        } else {
            new Survey<>(Answer.Held.class, this::surveyed).open(this, view().polls(key), this::question);
        }
    }

    private Survey.Question question(Placement placement) {
        Preferences preferences = preferences();
        List<Integer> order = preferences.order(placement, preferences.route().read());
        Replicas sources = sources(placement);
        order.sort(Comparator.comparing(replica -> !sources.contains(replica)));
        Tag have = known.version().tag();
        return new Survey.Question(
                order, sources.count(), replica -> new Command.Query(key, sources.contains(replica), have));
    }

    /** The replicas that send their payloads along with their tags. */
    private Replicas sources(Placement placement) {
        return purpose == Purpose.VALUE
                ? Replicas.of(preferences()
                        .sources(placement)
                        .subList(0, placement.layout().payloadsNeeded()))
                : Replicas.NONE;
    }

    private void surveyed(Survey<Answer.Held> survey) {
        Findings findings = Findings.of(key, survey);
        if ((isSettled(findings) && !mustFetch(findings))
                || !survey.expectsMore(findings.version().size())) {
            proceed(findings);
        }
    }

    private void proceed(Findings findings) {
        endPhase();
        if (mustFetch(findings)) {
            fetch(findings);
            return;
        }
        Found found = resolve(findings);
        if (found == null) {
            fail(Failure.CORRUPT);
        } else if (isSettled(findings)) {
            restock(findings, found);
            succeed(found);
        } else {
            new Spread<>(this, key, findings.version(), findings.target(), found).start(found.value());
        }
    }

    /** A CAS fetch of an unsettled tag finalizes it too: a fetch quorum meets every later query. */
    private void fetch(Findings findings) {
        Holding source = findings.holding(findings.sourceSide());
        if (isSettled(findings) || source != findings.target() || !(source.layout instanceof Layout.Cas code)) {
            new Retrieval(this, findings, 0, () -> proceed(findings)).open();
            return;
        }
        Version version = findings.version();
        new Retrieval(this, findings, code.fetch(), () -> {
                    if (findings.version().equals(version)) {
                        finishFinalized(findings);
                    } else {
                        proceed(findings);
                    }
                })
                .open();
    }

    private void finishFinalized(Findings findings) {
        Found found = resolve(findings);
        if (found == null) {
            fail(Failure.CORRUPT);
            return;
        }
        Holding target = findings.target();
        Version version = findings.version();
        Command settle = new Command.Settle(
                key, version.tag(), target.marks(preferences().keepers(target.placement, version)));
        tell(target.placement, target.holders, replica -> settle);
        restock(findings, found);
        succeed(found);
    }

    /** Replaces bad copies, and supplies the keepers that no repair will reach because the write counts as complete. */
    private void restock(Findings findings, Found found) {
        Holding target = findings.target();
        if (found.value() == null || target.holders.isEmpty()) {
            return;
        }
        Replicas lacking = target.spoiled;
        if (target.missing.isEmpty()) {
            Replicas keepers = preferences().keepers(target.placement, found.version());
            lacking = lacking.union(
                    findings.answeredInTarget().intersection(keepers).minus(target.stocked));
        }
        if (!lacking.isEmpty()) {
            IntFunction<@Nullable Payload> payloads = target.encode(found.value());
            tell(
                    target.placement,
                    lacking,
                    replica -> new Command.Store(key, found.version(), payloads.apply(replica)));
        }
    }

    /** The answer so far, or null if the value fails its checksum. */
    private @Nullable Found resolve(Findings findings) {
        Version version = findings.version();
        if (version.tag().equals(known.version().tag())) {
            return known;
        }
        if (!needsValue(findings)) {
            return new Found(version, null);
        }
        Bytes value = Retrieval.verifiedValue(findings);
        if (value == null) {
            return null;
        }
        known = new Found(version, value);
        return known;
    }

    private boolean isSettled(Findings findings) {
        return purpose == Purpose.COPY ? findings.isSettledInTarget() : findings.isSettled();
    }

    private boolean needsValue(Findings findings) {
        Version version = findings.version();
        return !version.isTombstone()
                && (purpose == Purpose.VALUE
                        || (!isSettled(findings) && Spread.needsValue(version, findings.target())));
    }

    private boolean mustFetch(Findings findings) {
        return needsValue(findings)
                && !findings.version().tag().equals(known.version().tag())
                && findings.holding(findings.sourceSide()).payloadsLacking() > 0;
    }
}
