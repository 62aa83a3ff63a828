package farthing.protocols.upload;

import farthing.protocols.data.Key;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import java.util.NavigableMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** One run of {@link BucketRegisters#scan}. Its stack does not deepen with its pages, as that of chained tasks would. */
final class Scan {
    private final BucketRegisters registers;
    private final Key prefix;
    private final Function<NavigableMap<Key, ObjectInfo>, Task<Boolean>> visitor;
    private final Consumer<Outcome<Boolean>> caller;
    private int rounds;

    Scan(
            BucketRegisters registers,
            Key prefix,
            Function<NavigableMap<Key, ObjectInfo>, Task<Boolean>> visitor,
            Consumer<Outcome<Boolean>> caller) {
        this.registers = registers;
        this.prefix = prefix;
        this.visitor = visitor;
        this.caller = caller;
    }

    void goOn(Key after) {
        registers
                .list(prefix, after, BucketRegisters.PAGE_KEYS)
                .start(listing -> unlessFailed(
                        listing,
                        page -> visitor.apply(page.objects())
                                .start(visit -> unlessFailed(visit, wantsMore -> {
                                    Key next = page.resumeAfter();
                                    if (next != null && wantsMore) {
                                        goOn(next);
                                    } else {
                                        caller.accept(new Outcome.Done<>(next == null, rounds));
                                    }
                                }))));
    }

    private <T> void unlessFailed(Outcome<T> outcome, Consumer<T> then) {
        rounds += outcome.rounds();
        if (outcome instanceof Outcome.Failed<T> failed) {
            caller.accept(new Outcome.Failed<>(failed.failure(), failed.mayApply(), rounds));
        } else {
            then.accept(((Outcome.Done<T>) outcome).value());
        }
    }
}
