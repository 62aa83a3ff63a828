package farthing.protocols.popularity;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** The labels that have become popular, and those that no longer are. Both lists are sorted. */
public record Turnover(List<Label> added, List<Label> removed) {
    public static final Turnover NONE = new Turnover(List.of(), List.of());

    private static final int VERSION = 1;
    private static final int MAX_EXPANDED_BYTES = 2 * PopularityMonitor.MAX_POPULAR_BYTES;

    public Turnover {
        added = added.stream().sorted().distinct().toList();
        removed = removed.stream().sorted().distinct().toList();
    }

    /** The form in which it is sent and stored. */
    public Bytes compress() {
        byte[] plain = new RecordWriter(VERSION)
                .list(added, (out, label) -> out.bytes(label.bytes()))
                .list(removed, (out, label) -> out.bytes(label.bytes()))
                .finish();
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        try {
            deflater.setInput(plain);
            deflater.finish();
            // Text that does not shrink grows by five bytes a block.
            ByteBuffer out = ByteBuffer.allocate(Integer.BYTES + plain.length + plain.length / 100 + 64);
            deflater.deflate(out.putInt(plain.length));
            return Bytes.wrap(Arrays.copyOf(out.array(), out.position()));
        } finally {
            deflater.end();
        }
    }

    /** Throws {@link StorageException} if the bytes are damaged. */
    public static Turnover expand(Bytes compressed) {
        ByteBuffer in = ByteBuffer.wrap(compressed.array());
        byte[] plain =
                new byte[in.remaining() < Integer.BYTES ? 0 : Math.max(0, Math.min(MAX_EXPANDED_BYTES, in.getInt()))];
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(in);
            inflater.inflate(plain);
        } catch (DataFormatException damaged) {
            throw StorageException.corrupt("a list of popular values cannot be expanded");
        } finally {
            inflater.end();
        }
        RecordReader record = new RecordReader(plain, VERSION, "list of popular values");
        return new Turnover(record.list(from -> new Label(from.bytes())), record.list(from -> new Label(from.bytes())));
    }
}
