package farthing.protocols.directory;

import java.util.List;

/** One event of the directory: it turns the catalog before this version into this version. */
public record Amendment(long version, List<Edit> edits) {
    public Amendment {
        edits = List.copyOf(edits);
    }
}
