package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import java.util.ArrayList;
import java.util.List;

/** A layout without its sites. ABD has k = 1, and no finalize or fetch quorum. */
record Shape(int size, int k, int query, int write, int finalizing, int fetch) {
    static Shape of(Layout layout) {
        return layout instanceof Layout.Cas cas
                ? new Shape(cas.size(), cas.k(), cas.query(), cas.prewrite(), cas.finalizing(), cas.fetch())
                : new Shape(layout.size(), 1, layout.queryQuorum(), layout.settleQuorum(), 0, 0);
    }

    /**
     * The safe shapes of one size that have no quorum to spare; a larger quorum is never cheaper or faster. A settled
     * read does not wait for the fetch quorum, so that one is as large as allowed, which makes prewrite smallest.
     */
    static List<Shape> minimal(int size, int failures) {
        List<Shape> shapes = new ArrayList<>();
        for (int query = failures + 1; query <= size - failures; query++) {
            int overlapping = size + 1 - query;
            shapes.add(new Shape(size, 1, query, overlapping, 0, 0));
            for (int k = 1; k <= size - 2 * failures; k++) {
                shapes.add(new Shape(size, k, query, k + failures, overlapping, size - failures));
            }
        }
        return shapes;
    }

    boolean coded() {
        return finalizing > 0;
    }

    /** The sites that a read asks. */
    int read() {
        return Math.max(query, k);
    }

    Layout on(List<String> sites) {
        return coded()
                ? new Layout.Cas(sites, k, query, write, finalizing, fetch)
                : new Layout.Abd(sites, query, write);
    }
}
