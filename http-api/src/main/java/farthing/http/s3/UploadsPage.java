package farthing.http.s3;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.TransferService;
import farthing.protocols.data.Key;
import farthing.protocols.upload.OpenUpload;
import farthing.protocols.upload.OpenUploads;
import farthing.protocols.upload.OpenUploads.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Fills one page of ListMultipartUploads. A truncated page always has an entry to go on from. */
final class UploadsPage {
    private final ListingScope scope;
    private final int maxEntries;
    private final List<OpenUpload> uploads = new ArrayList<>();
    private final List<Key> commonPrefixes = new ArrayList<>();
    private Position position;
    private Position lastEntry;
    private boolean truncated;

    UploadsPage(ListingScope scope, int maxEntries, Position marker) {
        this.scope = scope;
        this.maxEntries = maxEntries;
        Key start = scope.after(marker.key());
        this.position = start.equals(marker.key()) ? marker : new Position(start, null);
        this.lastEntry = marker;
    }

    CompletionStage<UploadsPage> fill(TransferService service, S3Request request, PageBudget budget) {
        return service.listUploads(request.toRead(), Key.of(scope.prefix()), position, ListingPage.MAX_ENTRIES)
                .thenCompose(outcome -> {
                    OpenUploads stretch = request.valueOf(outcome);
                    boolean more = maxEntries > 0 && take(stretch);
                    truncated |= more && budget.isSpent(size() == 0);
                    return more && !truncated ? fill(service, request, budget) : completedFuture(this);
                });
    }

    List<OpenUpload> uploads() {
        return uploads;
    }

    List<Key> commonPrefixes() {
        return commonPrefixes;
    }

    boolean isTruncated() {
        return truncated;
    }

    Position lastEntry() {
        return lastEntry;
    }

    private int size() {
        return uploads.size() + commonPrefixes.size();
    }

    /** Returns whether more uploads may follow. */
    private boolean take(OpenUploads stretch) {
        for (OpenUpload upload : stretch.uploads()) {
            if (upload.key().compareTo(position.key()) < 0) {
                continue;
            }
            if (size() == maxEntries) {
                truncated = true;
                return true;
            }
            Key common = scope.commonPrefixOf(upload.key());
            if (common == null) {
                uploads.add(upload);
                lastEntry = new Position(upload.key(), upload.id());
                position = lastEntry;
            } else {
                commonPrefixes.add(common);
                lastEntry = new Position(common, null);
                position = new Position(common.pastPrefix(), null);
            }
        }
        Position resumeAfter = stretch.resumeAfter();
        if (resumeAfter != null && resumeAfter.key().compareTo(position.key()) >= 0) {
            position = resumeAfter;
        }
        return resumeAfter != null;
    }
}
