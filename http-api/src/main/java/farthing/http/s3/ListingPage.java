package farthing.http.s3;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.ObjectService;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Listed;
import farthing.protocols.register.ObjectInfo;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Fills one page of a listing from as many stretches of keys as that takes, within bounds. */
final class ListingPage {
    static final int MAX_ENTRIES = 1000;

    private static final int MAX_CALLS = 100;
    private static final Duration MAX_TIME = Duration.ofSeconds(5);

    /** Keys under a common prefix take no room on the page, so a stretch should not be as short as the room left. */
    private static final int MIN_STRETCH_KEYS_WITH_DELIMITER = 100;

    private final String prefix;
    private final String delimiter;
    private final int maxEntries;
    private final Map<Key, ObjectInfo> objects = new LinkedHashMap<>();
    private final List<Key> commonPrefixes = new ArrayList<>();
    private Key position;
    private @Nullable Key lastEntry;
    private boolean truncated;
    private int calls;

    /** Everything up to and including the position has been listed before. */
    ListingPage(String prefix, String delimiter, int maxEntries, Key position) {
        this.prefix = prefix;
        this.delimiter = delimiter;
        this.maxEntries = maxEntries;
        this.position = position;
    }

    /** Starts after a key that the client named. A common prefix that does not sort after it is left out whole. */
    static ListingPage after(String prefix, String delimiter, int maxEntries, Key key) {
        ListingPage page = new ListingPage(prefix, delimiter, maxEntries, key);
        Key common = key.startsWith(Key.of(prefix)) ? page.commonPrefixOf(key) : null;
        if (common != null) {
            page.position = common.pastPrefix();
        }
        return page;
    }

    CompletionStage<ListingPage> fill(ObjectService service, S3Request request, Clock clock) {
        return fill(service, request, clock, clock.instant().plus(MAX_TIME));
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

    @Nullable
    Key lastEntry() {
        return lastEntry;
    }

    private CompletionStage<ListingPage> fill(ObjectService service, S3Request request, Clock clock, Instant deadline) {
        // One key more than fits tells whether the page is the last.
        int wanted = Math.max(maxEntries - size() + 1, delimiter.isEmpty() ? 1 : MIN_STRETCH_KEYS_WITH_DELIMITER);
        return service.list(request.toRead(request.bucket()), Key.of(prefix), position, Math.min(wanted, MAX_ENTRIES))
                .thenCompose(outcome -> {
                    Listed stretch = request.valueOf(outcome);
                    boolean more = maxEntries > 0 && take(stretch);
                    truncated |= more
                            && (++calls == MAX_CALLS
                                    || size() == MAX_ENTRIES
                                    || clock.instant().isAfter(deadline));
                    return more && !truncated ? fill(service, request, clock, deadline) : completedFuture(this);
                });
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
            Key common = commonPrefixOf(key);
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

    private @Nullable Key commonPrefixOf(Key key) {
        if (delimiter.isEmpty()) {
            return null;
        }
        String text = key.toString();
        int found = text.indexOf(delimiter, prefix.length());
        return found < 0 ? null : Key.of(text.substring(0, found + delimiter.length()));
    }
}
