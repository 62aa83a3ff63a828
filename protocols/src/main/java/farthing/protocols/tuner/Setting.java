package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The quorums of every key of a bucket, apart from those that its owner has set. */
record Setting(Quorums tail, Map<Key, Quorums> overrides) {
    static Setting of(Bucket bucket) {
        Layout layout = bucket.plan().layout();
        return new Setting(
                new Quorums(layout.queryQuorum(), layout.settleQuorum()),
                bucket.tuned().overrides());
    }

    Quorums of(Key key) {
        return overrides.getOrDefault(key, tail);
    }

    /** The keys with an override in either, whose quorums differ. */
    Set<Key> keysChangedIn(Setting other) {
        Set<Key> changed = new TreeSet<>(overrides.keySet());
        changed.addAll(other.overrides.keySet());
        changed.removeIf(key -> of(key).equals(other.of(key)));
        return changed;
    }
}
