package farthing.protocols.proxy;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.HomeQuery.Heard;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.Poll;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A GET or HEAD in an eventual bucket. The home replica's record is the location table: it has the value, or names the
 * sites that do. Only a key that it has never heard of is asked of all sites.
 */
final class EventualRead extends Operation<Found> {
    /** A value may be overwritten and dropped under a reader, but not this often. */
    private static final int MAX_SEARCHES = 3;

    /** A site that seems up and stays silent for this long is taken to know nothing of the key. */
    private static final long MAX_SILENCE_MILLIS = 2_000;

    private final Key key;
    private final boolean wantsValue;
    private final Found held;
    private int searches;
    private long askedEverywhereAt;

    EventualRead(ProxyContext context, GroupId group, Key key, boolean wantsValue, Found held) {
        super(context, group);
        this.held = held;
        this.key = key;
        this.wantsValue = wantsValue;
    }

    @Override
    void begin() {
        HomeQuery.ask(this, lookup(wantsValue), Answer.Copy.class, answers -> {
            Heard<Answer.Copy> best = best(answers);
            if (best.answer().version().isNone()) {
                askEverywhere();
            } else {
                proceed(best);
            }
        });
    }

    /** Sites that cannot be reached are left out, so that a site that is cut off still answers. */
    private void askEverywhere() {
        askedEverywhereAt = context.now;
        Command lookup = lookup(false);
        new Survey<>(Answer.Copy.class, this::surveyed)
                .open(
                        this,
                        view().placements().stream()
                                .map(placement -> new Poll(placement, 1))
                                .toList(),
                        placement -> new Survey.Question(
                                preferences().fromHome(placement),
                                preferences().up(placement).count(),
                                replica -> lookup));
    }

    private void surveyed(Survey<Answer.Copy> survey) {
        List<Heard<Answer.Copy>> answers = new ArrayList<>();
        List<Placement> placements = survey.placements();
        for (int side = 0; side < placements.size(); side++) {
            Placement placement = placements.get(side);
            survey.answers(side).forEach((replica, copy) -> answers.add(new Heard<>(placement, replica, copy)));
        }
        Heard<Answer.Copy> best = best(answers);
        if (!best.answer().version().isTombstone()
                || !survey.awaits(preferences()::up)
                || context.now >= askedEverywhereAt + MAX_SILENCE_MILLIS) {
            endPhase();
            proceed(best);
        }
    }

    private void proceed(Heard<Answer.Copy> heard) {
        Version version = heard.answer().version();
        Bytes value = heard.answer().verifiedValue();
        if (version.isTombstone() || !wantsValue || value != null) {
            succeed(new Found(version, value));
        } else if (held.value() != null && held.version().tag().equals(version.tag())) {
            succeed(held);
        } else {
            new Fetch(heard).relay.start(1);
        }
    }

    /** A write that has not finished may exist nowhere else for long, so the replica pins such a copy. */
    private void keep(Placement placement, int source, Answer.Copy copy) {
        int here = placement.layout().sites().indexOf(context.site);
        List<Placement> placements = view().placements();
        boolean cached = context.views.isCached(group)
                && !key.isInternal()
                && copy.version().upload() == null;
        if (cached || here < 0 || here == source || !placement.equals(placements.get(placements.size() - 1))) {
            return;
        }
        Replicas self = Replicas.NONE.with(here);
        Replicas told = copy.marks().holders();
        boolean durable = !told.isEmpty() || placement.layout().settleQuorum() == 1;
        Command share = new Command.Share(
                key,
                copy.version(),
                durable ? told.with(source).with(here) : Replicas.NONE,
                copy.payload(),
                Command.NO_STORE,
                context.views.idleMillis(group));
        Command gained = new Command.Relocated(key, copy.version().tag(), self, Replicas.NONE);
        tell(placement, preferences().up(placement), replica -> replica == here ? share : gained);
    }

    private Command lookup(boolean withValue) {
        return withValue
                ? new Command.Lookup(key, Command.Lookup.Depth.VALUE, context.views.idleMillis(group))
                : new Command.Lookup(key, Command.Lookup.Depth.VERSION, 0);
    }

    private static Heard<Answer.Copy> best(List<Heard<Answer.Copy>> answers) {
        return Collections.max(
                answers,
                Comparator.<Heard<Answer.Copy>, Tag>comparing(
                                heard -> heard.answer().version().tag())
                        .thenComparing(heard -> heard.answer().hold().hasValue()));
    }

    /** Asks the nearest holder, then the others, and last those that are not known to hold the value. */
    private final class Fetch implements Relay.Listener {
        final Relay relay;
        private final Placement placement;
        private final Tag tag;

        Fetch(Heard<Answer.Copy> lead) {
            placement = lead.placement();
            tag = lead.answer().version().tag();
            Replicas self = Replicas.NONE.with(lead.replica());
            Replicas hinted = lead.answer().marks().holders();
            Replicas likely = lead.answer().hold().hasValue() ? hinted.union(self) : hinted.minus(self);
            Replicas up = preferences().up(placement);
            List<Integer> order = preferences().order(placement, List.of());
            order.sort(Comparator.comparing(replica -> !(likely.contains(replica) && up.contains(replica))));
            Command lookup = lookup(true);
            relay = new Relay(
                    EventualRead.this,
                    placement,
                    order,
                    Relay.NO_HOME,
                    lead.answer().version().size(),
                    replica -> lookup,
                    this);
        }

        @Override
        public boolean onAnswer(int replica, Answer answer) {
            if (!(answer instanceof Answer.Copy copy)
                    || tag.isAbove(copy.version().tag())) {
                return false;
            }
            boolean hasValue = copy.verifiedValue() != null;
            if (!hasValue && copy.version().tag().equals(tag)) {
                return false;
            }
            endPhase();
            if (hasValue) {
                keep(placement, replica, copy);
                succeed(new Found(copy.version(), requireNonNull(copy.payload()).bytes()));
            } else {
                proceed(new Heard<>(placement, replica, copy));
            }
            return true;
        }

        @Override
        public void onChange() {
            if (relay.hasHeardFromAll() && ++searches < MAX_SEARCHES) {
                restart();
            } else if (relay.hasHeardFromAll()) {
                fail(Failure.LOST);
            }
        }
    }
}
