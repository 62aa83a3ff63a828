package farthing.protocols.planner;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One client site's latency while sites are down and its proxy knows it. Each round is timed with the failures that
 * are worst for that round, so the sum is an upper bound.
 */
final class Outage {
    private final CostModel model;
    private final Plan plan;
    private final int failures;

    /** The sites that have every value: the active ones, and standby ones in every client site's write quorum. */
    private final Set<String> stocked;

    Outage(CostModel model, Plan plan, int failures) {
        this.model = model;
        this.plan = plan;
        this.failures = failures;
        stocked = new HashSet<>(plan.layout().sites());
        for (String client : model.clients()) {
            List<String> written = order(client).route().write();
            stocked.removeIf(site -> plan.routing().standby().contains(site) && !written.contains(site));
        }
    }

    Latency worst(String client) {
        AskingOrder order = order(client);
        Shape shape = Shape.of(plan.layout());
        List<String> sources = reached(order.sources(), shape.k());
        double getMs = model.roundMs(client, sources);
        if (shape.read() > shape.k()) {
            getMs = Math.max(getMs, model.roundMs(client, reached(order.read(), shape.read())));
        }
        if (!stocked.containsAll(sources)) {
            // A stand-in may lack the payload, and then a second round fetches it from wherever the writer put it.
            getMs += model.roundMs(client, plan.layout().sites());
        }
        double putMs = model.roundMs(client, reached(order.query(), shape.query()))
                + model.roundMs(client, reached(order.write(), shape.write()))
                + model.roundMs(client, reached(order.finalizing(), shape.finalizing()));
        return new Latency(getMs, putMs);
    }

    /** The sites that some choice of failures brings into the quorum. */
    private List<String> reached(List<String> order, int quorum) {
        return order.subList(0, quorum == 0 ? 0 : quorum + failures);
    }

    private AskingOrder order(String client) {
        return model.askingOrder(plan.layout(), plan.routing(), client);
    }
}
