package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Replicas;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.View;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** Queues the local replica's requests for repair. One that is dropped here falls due again at the replica. */
final class Repairs {
    private static final int MAX_RUNNING_REPAIRS = 32;
    private static final int MAX_QUEUED_REPAIRS = 2_048;

    private record Wanted(GroupId group, Key key) {}

    private final ProxyContext context;
    private final Set<Wanted> queued = new LinkedHashSet<>();
    private final Set<Wanted> running = new HashSet<>();

    Repairs(ProxyContext context) {
        this.context = context;
    }

    void request(GroupId group, Key key, Replicas suspected) {
        Wanted wanted = new Wanted(group, key);
        if (context.views.of(group) instanceof View.Stable stable
                && !suspected
                        .intersection(context.preferences(group).up(stable.placement()))
                        .isEmpty()
                && !running.contains(wanted)
                && queued.size() < MAX_QUEUED_REPAIRS) {
            queued.add(wanted);
            startSome();
        }
    }

    private void startSome() {
        while (running.size() < MAX_RUNNING_REPAIRS && !queued.isEmpty()) {
            Wanted next = queued.iterator().next();
            queued.remove(next);
            if (context.views.of(next.group()) instanceof View.Stable stable) {
                running.add(next);
                Operation<?> repair = stable.isEventual() && next.key().isContent()
                        ? new Restore(context, next.group(), next.key(), true)
                        : new Repair(context, next.group(), next.key(), stable.placement());
                repair.startIn(stable, outcome -> {
                    running.remove(next);
                    startSome();
                });
            }
        }
    }
}
