package farthing.protocols.placement;

import farthing.protocols.data.Key;
import farthing.protocols.node.NodeId;
import farthing.protocols.view.View;
import org.jspecify.annotations.Nullable;

/**
 * All that a group's manager persists. Each of its events is a whole new state.
 *
 * @param sequence the event's number in the manager's journal
 * @param manager the node that persisted it; null before the first event
 * @param revision the target that the view serves. Older targets are ignored from then on.
 */
public record GroupState(long sequence, @Nullable NodeId manager, long revision, View view, Progress progress) {
    /** What the check of a closed group found. */
    public enum Emptiness {
        UNCHECKED,
        EMPTY,
        OCCUPIED
    }

    /**
     * How far the view's work has come.
     *
     * @param sweptTo a move has copied every key up to this position
     * @param storedKeys about how many keys there are to sweep
     */
    public record Progress(Key sweptTo, long sweptKeys, long storedKeys, Emptiness emptiness) {
        public static final Progress NONE = new Progress(Key.EMPTY, 0, 0, Emptiness.UNCHECKED);
    }

    /** A new bucket's groups serve from this state at once, before any manager has run. */
    public static GroupState first(Target target) {
        return new GroupState(0, null, target.revision(), new View.Stable(1, target.inStore(1)), Progress.NONE);
    }
}
