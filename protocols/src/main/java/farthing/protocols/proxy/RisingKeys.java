package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.view.View;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The keys that a change of ABD quorums can leave short of their write quorum: those for which it rises. */
final class RisingKeys {
    private RisingKeys() {}

    /** Whether the move keeps its store, and asks no more copies of the keys that have no override. */
    static boolean areAllThatNeedCopies(View.Moving view) {
        return view.from().store() == view.to().store()
                && !view.to().isCoded()
                && view.to().layout().settleQuorum() <= view.from().layout().settleQuorum();
    }

    /** Those among the keys that have an override before the move or after it. */
    static NavigableSet<Key> of(View.Moving view) {
        NavigableSet<Key> keys = new TreeSet<>(view.from().overrides().keySet());
        keys.addAll(view.to().overrides().keySet());
        keys.removeIf(key -> view.to().layoutFor(key).settleQuorum()
                <= view.from().layoutFor(key).settleQuorum());
        return keys;
    }
}
