package farthing.protocols.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.proxy.Outcome;
import java.util.function.Consumer;

/** An operation that a script has started. */
public final class Call<T> implements Consumer<Outcome<T>> {
    private final ScriptedNode node;
    private Outcome<T> outcome;

    Call(ScriptedNode node) {
        this.node = node;
    }

    @Override
    public void accept(Outcome<T> ended) {
        assertThat(outcome).as("an earlier outcome").isNull();
        outcome = ended;
    }

    /** Delivers this proxy's messages, and no other's, until the operation ends. */
    public Outcome<T> outcome() {
        node.runUntil(() -> outcome != null);
        return outcome;
    }

    /** Like {@link #outcome}, for an operation that must succeed. */
    public T finish() {
        assertThat(outcome()).isInstanceOf(Outcome.Done.class);
        return ((Outcome.Done<T>) outcome).value();
    }
}
