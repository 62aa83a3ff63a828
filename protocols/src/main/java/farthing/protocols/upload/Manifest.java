package farthing.protocols.upload;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The segments that make up a large object, in order: one for each part. */
public record Manifest(List<Segment> segments) {
    private static final int VERSION = 1;

    /** The bytes from {@code start} to {@code end}, excluded, of one chunk, which holds {@code chunkSize} in all. */
    public record Slice(long segment, int chunk, int chunkSize, int start, int end) {}

    public Manifest {
        segments = List.copyOf(segments);
    }

    /** Reads the value of a key whose info is {@link Chunked}. */
    public static Manifest decode(Bytes value) {
        return new Manifest(new RecordReader(value.array(), VERSION, "manifest")
                .list(in -> new Segment(in.fixed64(), in.number())));
    }

    public Bytes encode() {
        return Bytes.wrap(new RecordWriter(VERSION)
                .list(segments, (out, segment) -> out.fixed64(segment.id()).number(segment.size()))
                .finish());
    }

    public long size() {
        return segments.stream().mapToLong(Segment::size).sum();
    }

    Set<Long> segmentIds() {
        return segments.stream().map(Segment::id).collect(Collectors.toSet());
    }

    /** Where the object's bytes from {@code start} to {@code end}, excluded, are. Both must lie within it. */
    public Iterator<Slice> slices(long start, long end) {
        return new Iterator<>() {
            private long position = start;
            private int index;
            private long segmentStart;

            @Override
            public boolean hasNext() {
                return position < end;
            }

            @Override
            public Slice next() {
                while (position >= segmentStart + segments.get(index).size()) {
                    segmentStart += segments.get(index++).size();
                }
                Segment segment = segments.get(index);
                int chunk = (int) ((position - segmentStart) / Segment.CHUNK_BYTES);
                long before = (long) chunk * Segment.CHUNK_BYTES;
                int chunkSize = (int) Math.min(Segment.CHUNK_BYTES, segment.size() - before);
                int from = (int) (position - segmentStart - before);
                int until = (int) Math.min(chunkSize, from + end - position);
                position += until - from;
                return new Slice(segment.id(), chunk, chunkSize, from, until);
            }
        };
    }
}
