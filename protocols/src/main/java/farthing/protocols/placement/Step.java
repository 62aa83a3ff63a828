package farthing.protocols.placement;

import farthing.protocols.data.Key;
import farthing.protocols.view.View;

/** What a manager does next. */
public sealed interface Step {
    /** Persists the state, and only then announces its view and reports it to the directory. */
    record Persist(GroupState state) implements Step {}

    /** Sweeps the page of keys that follows a position. */
    record Sweep(View.Moving view, Key after) implements Step {}

    record CheckEmpty(View.Closed view) implements Step {}

    /** Nothing, until the target changes or more nodes are up. */
    record Wait() implements Step {}
}
