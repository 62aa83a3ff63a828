package farthing.protocols.view;

import farthing.protocols.layout.Layout;

/** How many of an eventual bucket's sites an operation on the records of large objects must hear from. */
public enum Reach {
    /** The nearest one; a write also waits for enough others to be durable. It works at a site that is cut off. */
    HOME,
    /** Linearizable, among operations that reach at least as far. */
    MAJORITY,
    /** It sees every finished operation, and every later one sees it. */
    ALL;

    Layout.Abd quorums(Layout.Eventual layout) {
        int majority = layout.size() / 2 + 1;
        return switch (this) {
            case HOME -> new Layout.Abd(layout.sites(), 1, layout.copies());
            case MAJORITY -> new Layout.Abd(layout.sites(), majority, majority);
            case ALL -> new Layout.Abd(layout.sites(), layout.size(), layout.size());
        };
    }
}
