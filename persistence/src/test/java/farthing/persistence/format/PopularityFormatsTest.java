package farthing.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.persistence.Samples;
import farthing.protocols.data.Bytes;
import farthing.protocols.popularity.Delta;
import farthing.protocols.popularity.Edition;
import farthing.protocols.popularity.Label;
import farthing.protocols.popularity.LabelSet;
import farthing.protocols.popularity.Ledger;
import farthing.protocols.popularity.Turnover;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PopularityFormatsTest {
    private static final Ledger.Entry ENTRY =
            new Ledger.Entry(Map.of(7L, new Delta(3, Bytes.utf8("changes"))), List.of(5L));

    @Test
    void whatIsWrittenIsReadBack() {
        Ledger ledger = new Ledger(Map.of(
                7L,
                new Edition(
                        3,
                        LabelSet.EMPTY.with(new Turnover(List.of(new Label(Bytes.utf8("topic=tennis"))), List.of())))));

        assertThat(PopularityFormats.decodeEntry(PopularityFormats.encodeEntry(ENTRY)))
                .isEqualTo(ENTRY);
        assertThat(PopularityFormats.decodeLedger(PopularityFormats.encodeLedger(ledger)))
                .isEqualTo(ledger);
    }

    @Test
    void theBytesStayAsReleased() throws NoSuchAlgorithmException {
        assertThat(Samples.fingerprint(PopularityFormats.encodeEntry(ENTRY))).isEqualTo("81c4be8894be4022");
    }
}
