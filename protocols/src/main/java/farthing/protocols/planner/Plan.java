package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Routing;
import org.jspecify.annotations.Nullable;

/**
 * How to arrange a bucket.
 *
 * @param prediction null when the policy has no workload
 */
public record Plan(Layout layout, Routing routing, @Nullable Prediction prediction) {}
