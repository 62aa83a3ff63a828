package farthing.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.persistence.Samples;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.directory.Edit;
import java.security.NoSuchAlgorithmException;
import org.junit.jupiter.api.Test;

class CatalogFormatsTest {
    @Test
    void everyFieldComesBack() {
        assertThat(CatalogFormats.decodeCatalog(CatalogFormats.encodeCatalog(Samples.CATALOG)))
                .isEqualTo(Samples.CATALOG);
        assertThat(CatalogFormats.decodeAmendment(CatalogFormats.encodeAmendment(Samples.AMENDMENT)))
                .isEqualTo(Samples.AMENDMENT);
        assertThat(CatalogFormats.decodeGroupState(CatalogFormats.encodeGroupState(Samples.STATE)))
                .isEqualTo(Samples.STATE);
    }

    @Test
    void theSampleHasEveryKindOfEdit() {
        assertThat(Samples.AMENDMENT.edits().stream().<Class<?>>map(Object::getClass))
                .containsExactlyInAnyOrder(Edit.class.getPermittedSubclasses());
    }

    @Test
    void theBytesStayAsReleased() throws NoSuchAlgorithmException {
        assertThat(Samples.fingerprint(CatalogFormats.encodeAmendment(Samples.AMENDMENT)))
                .isEqualTo("d07bfa1c1c336495");
    }

    @Test
    void anyChangedByteIsNoticed() {
        byte[] record = CatalogFormats.encodeGroupState(Samples.STATE);
        for (int index = 0; index < record.length; index++) {
            byte[] damaged = record.clone();
            damaged[index] ^= 0x10;
            assertThatThrownBy(() -> CatalogFormats.decodeGroupState(damaged))
                    .isInstanceOfSatisfying(
                            StorageException.class,
                            failure -> assertThat(failure.kind()).isEqualTo(StorageException.Kind.CORRUPT));
        }
    }

    @Test
    void aNewerFormatIsRefused() {
        assertThatThrownBy(() -> CatalogFormats.decodeCatalog(new RecordWriter(2).finish()))
                .hasMessageContaining("run a newer Farthing");
    }
}
