package farthing.protocols.tiers;

import java.util.List;

/**
 * Tables of one column that are to be written again, into one level and one tier.
 *
 * @param migration whether it is done for the tier alone, and so is throttled
 * @param tableBytes where its output is cut
 */
public record Rewrite(List<Table> inputs, int level, boolean slow, boolean migration, long tableBytes) {
    public long bytes() {
        return Table.bytesOf(inputs);
    }
}
