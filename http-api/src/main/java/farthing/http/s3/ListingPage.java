package farthing.http.s3;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.ObjectService;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Listed;
import farthing.protocols.register.ObjectInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** Fills one page of a listing from as many stretches of keys as that takes, within bounds. */
final class ListingPage {
    static final int MAX_ENTRIES = 1000;

    /** Keys under a common prefix take no room on the page, so a stretch should not be as short as the room left. */
    private static final int MIN_STRETCH_KEYS_WITH_DELIMITER = 100;

    private final ListingScope scope;
    private final boolean hasToken;
    private final int maxEntries;
    private final Map<Key, ObjectInfo> objects = new LinkedHashMap<>();
    private final List<Key> commonPrefixes = new ArrayList<>();
    private Key position;
    private Key lastEntry = Key.EMPTY;
    private boolean truncated;
    private boolean amongDeletedKeys;

    /**
     * Everything up to and including the position has been listed before.
     *
     * @param hasToken if not, the client goes on from the last entry, so a truncated page must have one
     */
    ListingPage(ListingScope scope, int maxEntries, Key position, boolean hasToken) {
        this.scope = scope;
        this.maxEntries = maxEntries;
        this.position = position;
        this.hasToken = hasToken;
    }

    CompletionStage<ListingPage> fill(ObjectService service, S3Request request, PageBudget budget) {
        return service.list(request.toRead(), Key.of(scope.prefix()), position, stretchKeys())
                .thenCompose(outcome -> {
                    Listed stretch = request.valueOf(outcome);
                    amongDeletedKeys = stretch.objects().isEmpty();
                    boolean more = maxEntries > 0 && take(stretch);
                    truncated |= more && (size() == MAX_ENTRIES || budget.isSpent(size() == 0 && !hasToken));
                    return more && !truncated ? fill(service, request, budget) : completedFuture(this);
                });
    }

    Map<Key, ObjectInfo> objects() {
        return objects;
    }

    List<Key> commonPrefixes() {
        return commonPrefixes;
    }

    int size() {
        return objects.size() + commonPrefixes.size();
    }

    boolean isTruncated() {
        return truncated;
    }

    /** Where the next page starts. It may lie far beyond the last entry, after a run of deleted keys. */
    Key position() {
        return position;
    }

    Key lastEntry() {
        return lastEntry;
    }

    /** One key more than fits tells whether the page is the last. */
    private int stretchKeys() {
        int least = scope.delimiter().isEmpty() ? 1 : MIN_STRETCH_KEYS_WITH_DELIMITER;
        return amongDeletedKeys ? MAX_ENTRIES : Math.min(MAX_ENTRIES, Math.max(maxEntries - size() + 1, least));
    }

    /** Returns whether more keys may follow. */
    private boolean take(Listed stretch) {
        for (Map.Entry<Key, ObjectInfo> object : stretch.objects().entrySet()) {
            Key key = object.getKey();
            if (key.compareTo(position) <= 0) {
                continue;
            }
            if (size() == maxEntries) {
                truncated = true;
                return true;
            }
            Key common = scope.commonPrefixOf(key);
            if (common == null) {
                objects.put(key, object.getValue());
                lastEntry = key;
                position = key;
            } else {
                commonPrefixes.add(common);
                lastEntry = common;
                position = common.pastPrefix();
            }
        }
        Key resumeAfter = stretch.resumeAfter();
        if (resumeAfter != null && resumeAfter.compareTo(position) > 0) {
            position = resumeAfter;
        }
        return resumeAfter != null;
    }
}
