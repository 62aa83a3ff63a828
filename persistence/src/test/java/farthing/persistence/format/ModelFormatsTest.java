package farthing.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.oracle.Feature;
import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Tree;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModelFormatsTest {
    private static final Model MODEL = new Model(
            5, List.of(Forest.of(1, new Tree.Split(Feature.OBJECT_BYTES, 0.5, new Tree.Leaf(4), new Tree.Leaf(2)))));

    @Test
    void theBytesArePinned() {
        String stored = "01050101013ff000000000000001013fe0000000000000000400026e6a1a5d";

        assertThat(HexFormat.of().formatHex(ModelFormats.encode(MODEL))).isEqualTo(stored);
        assertThat(ModelFormats.decode(HexFormat.of().parseHex(stored))).isEqualTo(MODEL);
    }

    @Test
    void everyFlippedByteAndEveryCutIsRefused() {
        byte[] record = ModelFormats.encode(MODEL);
        for (int index = 0; index < record.length; index++) {
            byte[] flipped = record.clone();
            flipped[index] ^= 0x10;
            byte[] cut = Arrays.copyOf(record, index);
            assertThatThrownBy(() -> ModelFormats.decode(flipped)).isInstanceOf(StorageException.class);
            assertThatThrownBy(() -> ModelFormats.decode(cut)).isInstanceOf(StorageException.class);
        }
    }

    @Test
    void aSoundRecordOfAnUnsafeModelIsRefused() {
        byte[] record = new RecordWriter(1)
                .number(5)
                .number(1)
                .number(1)
                .number(1)
                .decimal(1)
                .flag(false)
                .number(1)
                .finish();

        assertThatThrownBy(() -> ModelFormats.decode(record))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("a leaf has 1");
    }
}
