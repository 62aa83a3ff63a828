package farthing.protocols.popularity;

import farthing.protocols.data.Bytes;
import farthing.protocols.node.Message;
import java.util.List;
import java.util.Map;

/** What nodes tell each other of one bucket's popular values. The site is the one whose set is meant. */
public sealed interface PopularityMessage extends Message {
    long bucket();

    /** About one site's set. */
    sealed interface OfSite extends PopularityMessage {
        String site();
    }

    /** Each period's broadcast. It has no deltas if nothing has changed, and still shows a receiver its gap. */
    record PopularityChanges(long bucket, String site, long epoch, List<Delta> deltas) implements OfSite {}

    record ResendWanted(long bucket, String site, long afterEpoch) implements OfSite {}

    record PopularityResent(long bucket, String site, List<Delta> deltas) implements OfSite {}

    record FullSetWanted(long bucket, String site) implements OfSite {}

    /** The labels are a compressed {@link Edition}. */
    record FullSet(long bucket, String site, long epoch, Bytes labels) implements OfSite {}

    /** A node's recent reads, for its site's monitor. */
    record LabelsRead(long bucket, Map<Label, Integer> reads) implements PopularityMessage {}
}
