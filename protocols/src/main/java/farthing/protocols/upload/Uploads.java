package farthing.protocols.upload;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What clients can do with one bucket's large objects. */
public final class Uploads {
    /** Kept among a part's headers, under a name that no header can have. */
    private static final String SEGMENT = ":segment";

    private static final int CHUNKS_PER_ROOM_CHECK = 16;

    private final BucketRegisters registers;
    private final Surroundings surroundings;

    public Uploads(BucketRegisters registers, Surroundings surroundings) {
        this.registers = registers;
        this.surroundings = surroundings;
    }

    /** Records the intent of a plain PUT. Its writer must hold a lease, or the collector aborts it. */
    public Task<Upload> begin(Key object, long wallMillis) {
        return record(Upload.begun(object, wallMillis, surroundings.uniqueNumber(), false), Map.of());
    }

    public Task<Upload> beginMultipart(Key object, long wallMillis, Map<String, String> headers) {
        return record(Upload.begun(object, wallMillis, surroundings.uniqueNumber(), true), headers);
    }

    /** Only an ordinary write asks the replicas for room first, so now and then one is made. */
    public Task<Version> putChunk(Upload upload, long segment, int index, Bytes bytes) {
        Key key = upload.chunk(segment, index);
        ObjectInfo info = ObjectInfo.of(bytes, "", 0, Map.of());
        return (index % CHUNKS_PER_ROOM_CHECK == 0
                        ? registers.put(key, info, bytes)
                        : registers.create(key, info, bytes))
                .mayApply(false);
    }

    /** Fails with {@link Failure#NO_UPLOAD} if the chunk has been collected. */
    public Task<Bytes> getChunk(Upload upload, Manifest.Slice slice) {
        return registers.get(upload.chunk(slice.segment(), slice.chunk())).then(found -> {
            Bytes bytes = found.value();
            return bytes != null && bytes.size() == slice.chunkSize()
                    ? Task.done(bytes)
                    : Task.failed(bytes == null ? Failure.NO_UPLOAD : Failure.CORRUPT);
        });
    }

    /** Ends a plain PUT, once all of its chunks are stored. */
    public Task<ObjectInfo> commit(Upload upload, Segment segment, Description description) {
        return then -> new Conclusion(registers, surroundings, upload)
                .commit(new Manifest(List.of(segment)), description)
                .start(outcome -> then.accept(
                        // Its client knows of no upload, only that this node was out of touch for too long.
                        outcome instanceof Outcome.Failed<ObjectInfo> failed && failed.failure() == Failure.NO_UPLOAD
                                ? new Outcome.Failed<>(Failure.NO_QUORUM, failed.mayApply(), failed.rounds())
                                : outcome));
    }

    public Task<OpenUpload> find(Upload upload) {
        if (!upload.isMultipart()) {
            return Task.failed(Failure.NO_UPLOAD);
        }
        return registers.head(upload.intent()).then(found -> {
            ObjectInfo intent = found.version().info();
            return intent == null
                    ? Task.failed(Failure.NO_UPLOAD)
                    : Task.done(new OpenUpload(upload.object(), upload.id(), intent.headers()));
        });
    }

    /** Records a part, once all of its chunks are stored. */
    public Task<Part> addPart(Upload upload, Part part) {
        Description description = part.description();
        Map<String, String> headers = new TreeMap<>(description.headers());
        headers.put(SEGMENT, part.segment().id() + " " + part.segment().size());
        ObjectInfo info = ObjectInfo.of(Bytes.EMPTY, description.etag(), description.modifiedMillis(), headers);
        return registers
                .put(upload.part(part.number()), info, Bytes.EMPTY)
                .then(written -> find(upload).mayApply(true))
                .map(open -> part);
    }

    /** Looks for the intent last, since parts are collected only after it. */
    public Task<Parts> parts(Upload upload, int after, int limit) {
        List<Part> parts = new ArrayList<>();
        return registers
                .scan(Space.PARTS.key(upload, ""), upload.part(Math.min(after, Part.MAX_NUMBER)), page -> {
                    page.forEach((key, info) -> parts.add(partOf(key, info)));
                    return Task.done(parts.size() <= limit);
                })
                .then(ended -> find(upload))
                .map(open -> new Parts(
                        open, List.copyOf(parts.subList(0, Math.min(limit, parts.size()))), parts.size() > limit));
    }

    public Task<ObjectInfo> complete(Upload upload, List<Part> parts, Description description) {
        Manifest manifest = new Manifest(parts.stream().map(Part::segment).toList());
        return then -> new Conclusion(registers, surroundings, upload)
                .commit(manifest, description)
                .start(then);
    }

    public Task<UploadId> abort(Upload upload) {
        return find(upload).then(open -> new Conclusion(registers, surroundings, upload).abort());
    }

    public Task<OpenUploads> list(Key prefix, OpenUploads.Position after, int limit) {
        return registers
                .list(Space.OPEN.under(prefix), Space.OPEN.position(after), limit)
                .map(page -> {
                    List<OpenUpload> open = new ArrayList<>();
                    page.objects().forEach((key, intent) -> {
                        Upload upload = Space.uploadOf(key);
                        open.add(new OpenUpload(upload.object(), upload.id(), intent.headers()));
                    });
                    Upload last = page.resumeAfter() == null ? null : Space.uploadOf(page.resumeAfter());
                    return new OpenUploads(
                            open, last == null ? null : new OpenUploads.Position(last.object(), last.id()));
                });
    }

    /** Has the collector look at an upload whose manifest is being overwritten. */
    public Task<Version> retire(Upload upload) {
        return Collector.remind(registers, surroundings, upload);
    }

    private Task<Upload> record(Upload upload, Map<String, String> headers) {
        return registers
                .create(upload.intent(), ObjectInfo.of(Bytes.EMPTY, "", 0, headers), Bytes.EMPTY)
                .mayApply(upload.isMultipart())
                .map(written -> upload);
    }

    private static Part partOf(Key key, ObjectInfo info) {
        Map<String, String> headers = new TreeMap<>(info.headers());
        String[] segment = requireNonNull(headers.remove(SEGMENT)).split(" ", 2);
        return new Part(
                HexFormat.fromHexDigits(Space.suffixOf(key)),
                new Segment(Long.parseLong(segment[0]), Long.parseLong(segment[1])),
                new Description(info.etag(), info.modifiedMillis(), headers));
    }
}
