package farthing.protocols.upload;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.register.Chunked;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;

/** How an upload ends. It is decided once, in the upload's {@link VerdictSlot}. */
sealed interface Verdict {
    int VERSION = 1;

    /** The upload's chunks are not needed. */
    record Abort() implements Verdict {}

    /** The object's key gets the manifest, under a tag that is fixed before anyone sends it. */
    record Commit(Version version, Bytes manifest) implements Verdict {
        static ObjectInfo infoOf(UploadId upload, Bytes manifest, Description description) {
            return new ObjectInfo(
                    manifest.size(),
                    manifest.crc32c(),
                    description.etag(),
                    description.modifiedMillis(),
                    description.headers(),
                    new Chunked(upload, Manifest.decode(manifest).size()));
        }

        ObjectInfo info() {
            return requireNonNull(version.info());
        }
    }

    default Bytes encode() {
        return Bytes.wrap(new RecordWriter(VERSION)
                .optional(
                        this instanceof Commit commit ? commit : null,
                        (out, commit) -> out.with(commit.version().tag(), Tag::write)
                                .bytes(commit.manifest())
                                .text(commit.info().etag())
                                .number(commit.info().modifiedMillis())
                                .map(commit.info().headers(), RecordWriter::text, RecordWriter::text))
                .finish());
    }

    static Verdict decode(UploadId upload, Bytes value) {
        RecordReader in = new RecordReader(value.array(), VERSION, "verdict");
        if (!in.flag()) {
            return new Abort();
        }
        Tag tag = Tag.read(in);
        Bytes manifest = in.bytes();
        Description description =
                new Description(in.text(), in.number(), in.map(RecordReader::text, RecordReader::text));
        return new Commit(new Version(tag, Commit.infoOf(upload, manifest, description)), manifest);
    }
}
