package farthing.protocols.popularity;

import farthing.protocols.data.Bytes;
import java.util.List;

/** One site's popular set for one bucket. The site decides one set for each epoch. */
public record Edition(long epoch, LabelSet labels) {
    public static final Edition FIRST = new Edition(0, LabelSet.EMPTY);

    public static Edition expand(long epoch, Bytes compressed) {
        return new Edition(epoch, LabelSet.EMPTY.with(Turnover.expand(compressed)));
    }

    public Bytes compress() {
        return new Turnover(labels.toList(), List.of()).compress();
    }

    Edition with(Delta delta) {
        return new Edition(delta.epoch(), labels.with(Turnover.expand(delta.turnover())));
    }
}
