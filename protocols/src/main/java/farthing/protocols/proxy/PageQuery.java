package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Merges the pages of a group's quorums, tombstones included. */
final class PageQuery extends Operation<PageQuery.Merged> {
    /**
     * What the quorums hold of a stretch of keys.
     *
     * @param resumeAfter the stretch's last position, or null if it reaches the end
     */
    record Merged(
            NavigableMap<Key, Findings> keys, @Nullable Key resumeAfter, long floor, long storedKeys) {
        long floorOf(Key key) {
            Findings found = keys.get(key);
            return Math.max(floor, found == null ? 0 : found.version().tag().counter());
        }
    }

    private final Command.ListKeys list;

    PageQuery(ProxyContext context, GroupId group, Command.ListKeys list) {
        super(context, group);
        this.list = list;
    }

    /** The smaller of two ends of a stretch, where null lies past every key. */
    static @Nullable Key earlier(@Nullable Key first, @Nullable Key second) {
        return first == null || (second != null && second.compareTo(first) < 0) ? second : first;
    }

    @Override
    boolean isUpkeep() {
        return list.prefix().isInternal();
    }

    @Override
    void begin() {
        Preferences preferences = preferences();
        new Survey<>(Answer.Page.class, this::merge)
                .open(
                        this,
                        view().pollsForAllKeys(),
                        placement -> new Survey.Question(
                                preferences.order(placement, preferences.route().read()), 0, replica -> list));
    }

    /** A site reads its own writes, so no other replica can stand in for a home one that is merely slow. */
    private Replicas home(Placement placement) {
        Preferences preferences = preferences();
        return Replicas.NONE.with(preferences.fromHome(placement).get(0)).intersection(preferences.up(placement));
    }

    private void merge(Survey<Answer.Page> survey) {
        if (staysAtHome() && survey.awaits(this::home)) {
            return;
        }
        List<Placement> placements = survey.placements();
        NavigableMap<Key, Findings> keys = new TreeMap<>();
        Key cut = null;
        long floor = 0;
        long storedKeys = 0;
        for (int side = 0; side < placements.size(); side++) {
            for (Map.Entry<Integer, Answer.Page> answer : survey.answers(side).entrySet()) {
                Answer.Page page = answer.getValue();
                for (Answer.Row row : page.rows()) {
                    keys.computeIfAbsent(row.key(), key -> new Findings(key, placements))
                            .note(side, answer.getKey(), row.held());
                }
                // Past the end of a truncated page, that replica has said nothing and there is no quorum.
                cut = page.truncated()
                        ? earlier(cut, page.rows().get(page.rows().size() - 1).key())
                        : cut;
                floor = Math.max(floor, page.floor());
                storedKeys = Math.max(storedKeys, page.storedKeys());
            }
        }
        succeed(new Merged(cut == null ? keys : keys.headMap(cut, true), cut, floor, storedKeys));
    }
}
