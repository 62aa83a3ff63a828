package farthing.protocols.directory;

import farthing.protocols.view.Placement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An amendment in the making, and the catalog as it would be with it. */
final class Draft {
    /** With the largest edit on top, this stays within a journal entry. */
    private static final int FULL_AT_BYTES = 96 << 10;

    /** A group's counters and ids, and its bucket's name. */
    private static final int GROUP_NUMBERS_BYTES = 192;

    private final long version;
    private final List<Edit> edits = new ArrayList<>();
    private Catalog catalog;
    private long estimatedBytes;

    Draft(Catalog catalog) {
        this.version = catalog.version() + 1;
        this.catalog = catalog;
    }

    long version() {
        return version;
    }

    Catalog catalog() {
        return catalog;
    }

    void add(Edit edit) {
        edits.add(edit);
        catalog = catalog.amended(new Amendment(version, List.of(edit)));
        if (edit instanceof Edit.SetGroup set) {
            estimatedBytes += sizeOf(set.group().target().inStore(0))
                    + set.group().state().progress().sweptTo().bytes().size()
                    + GROUP_NUMBERS_BYTES;
            set.group().state().view().placements().forEach(placement -> estimatedBytes += sizeOf(placement));
        }
    }

    /** Whether work that can wait for a later amendment should. */
    boolean isFull() {
        return estimatedBytes >= FULL_AT_BYTES;
    }

    Optional<Amendment> amendment() {
        return edits.isEmpty() ? Optional.empty() : Optional.of(new Amendment(version, edits));
    }

    private static long sizeOf(Placement placement) {
        return placement.layout().sites().stream()
                        .mapToLong(site -> site.length() + 10)
                        .sum()
                + BucketRules.sizeOf(placement.overrides());
    }
}
