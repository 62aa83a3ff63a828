package farthing.protocols.planner;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One option for each of the first few client sites, as a chain from the last of them back to the first. */
record Selection(@Nullable Selection earlier, Option last, double meanMs, double score) {
    static final Selection EMPTY = new Selection(null, Option.NOTHING, 0, 0);

    Selection with(Option option, double share) {
        return new Selection(this, option, meanMs + share * option.latencyMs(), score + option.score());
    }

    /** In the clients' order. */
    List<Option> options() {
        List<Option> options = new ArrayList<>();
        for (Selection link = this; link.earlier != null; link = link.earlier) {
            options.add(link.last);
        }
        Collections.reverse(options);
        return options;
    }

    /** The sites that any client uses in each phase. */
    Option union() {
        return options().stream().reduce(Option.NOTHING, Option::plus);
    }
}
