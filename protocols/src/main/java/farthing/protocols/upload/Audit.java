package farthing.protocols.upload;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.Version;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A slow pass over all of a bucket's parts and chunks. It reminds the collector of what no work record leads to: a
 * chunk that surfaced late, or an overwrite whose node died before it could leave a reminder.
 */
final class Audit {
    private static final int UPLOADS_AT_ONCE = 8;

    private final BucketRegisters registers;
    private Space space = Space.PARTS;
    private Key after = Key.EMPTY;

    Audit(BucketRegisters registers) {
        this.registers = registers;
    }

    /** Checks the next stretch of keys, and tells whether that ended a pass. */
    Task<Boolean> step() {
        return registers.list(space.all(), after, BucketRegisters.PAGE_KEYS).then(page -> {
            Map<Upload, List<Key>> byUpload = new LinkedHashMap<>();
            page.objects()
                    .keySet()
                    .forEach(key -> byUpload.computeIfAbsent(Space.uploadOf(key), upload -> new ArrayList<>())
                            .add(key));
            return Task.forEach(byUpload.entrySet(), UPLOADS_AT_ONCE, own -> check(own.getKey(), own.getValue()))
                    .map(count -> advance(page.resumeAfter()));
        });
    }

    private boolean advance(@Nullable Key next) {
        after = next == null ? Key.EMPTY : next;
        if (next == null) {
            space = space == Space.PARTS ? Space.CHUNKS : Space.PARTS;
        }
        return next == null && space == Space.PARTS;
    }

    /**
     * A needless reminder is harmless, since the collector decides for itself. It is always the same one, or frequent
     * audits would keep the collector waiting.
     */
    private Task<Version> check(Upload upload, List<Key> keys) {
        Task<Boolean> needed = space == Space.PARTS ? Task.done(false) : areInManifest(upload, keys);
        return needed.then(inManifest -> inManifest
                ? Task.done(Version.NONE)
                : registers
                        .head(upload.intent())
                        .then(intent -> intent.version().isTombstone()
                                ? registers.put(upload.work(Upload.REMINDER), Upload.blank(""), Bytes.EMPTY)
                                : Task.done(Version.NONE)));
    }

    private Task<Boolean> areInManifest(Upload upload, List<Key> chunks) {
        if (!upload.isMultipart()) {
            return registers.head(upload.object()).map(found -> upload.made(found.version()));
        }
        return registers
                .get(upload.object())
                .map(found -> upload.made(found.version())
                        && Manifest.decode(requireNonNull(found.value()))
                                .segmentIds()
                                .containsAll(
                                        chunks.stream().map(Upload::segmentOf).toList()));
    }
}
