package farthing.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.persistence.Samples;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Amendment;
import farthing.protocols.directory.Edit;
import farthing.protocols.directory.Permission;
import farthing.protocols.directory.Tenancy;
import farthing.protocols.directory.Tenant;
import farthing.protocols.journal.JournalClient;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Accounts;
import farthing.protocols.meter.Activity;
import farthing.protocols.meter.RecentSpend;
import farthing.protocols.meter.Spend;
import farthing.protocols.meter.Usage;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Purpose;
import farthing.protocols.replica.Contents;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
                .isEqualTo("5efcbd60dac4c14f");
    }

    @Test
    void theLargestTenancyLeavesRoomInEntriesAndSnapshots() {
        Map<String, Permission> grants = IntStream.range(0, Tenancy.MAX_GRANTS_PER_TENANT)
                .boxed()
                .collect(Collectors.toMap("%063d"::formatted, index -> Permission.WRITE));
        Map<String, Tenant> tenants = new HashMap<>();
        Map<String, AccessKey> keys = new HashMap<>();
        for (int index = 0; index < Tenancy.MAX_TENANTS; index++) {
            String name = "%063d".formatted(index);
            tenants.put(
                    name,
                    new Tenant(Long.MAX_VALUE, name, index < Tenancy.MAX_GRANTS / grants.size() ? grants : Map.of()));
            for (int count = 0; count < Tenancy.MAX_KEYS_PER_TENANT; count++) {
                String id = "%020d".formatted(keys.size());
                keys.put(id, new AccessKey(id, id + id, name, Long.MAX_VALUE));
            }
        }
        Edit largest = new Edit.SetTenant(tenants.get("0".repeat(63)));

        assertThat(CatalogFormats.encodeAmendment(new Amendment(1, List.of(largest))).length)
                .isLessThan(JournalClient.MAX_ENTRY_BYTES / 2);
        assertThat(new RecordWriter(1)
                        .with(new Tenancy(tenants, keys), TenantFormats::writeTenancy)
                        .finish()
                        .length)
                .isLessThan(JournalClient.MAX_SNAPSHOT_BYTES / 4);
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

    @Test
    void accountsKeepTheirCountersAndTheirBytes() throws NoSuchAlgorithmException {
        Usage usage = new Usage(
                2,
                3,
                Map.of(Purpose.MOVE, new Spend(4, 0.5)),
                new RecentSpend(0.25, 6),
                Map.of(1, new Contents(7, 8, 9)),
                Activity.NONE);
        Accounts accounts = Accounts.NONE.with(
                new Account(new NodeId(-1), "a", 10, 11, Map.of("b", 12L), Map.of(), Map.of(13L, usage), 0.25));

        assertThat(MeterFormats.decode(MeterFormats.encode(accounts))).isEqualTo(accounts);
        assertThat(Samples.fingerprint(MeterFormats.encode(accounts))).isEqualTo("2f71beffda2ba4ae");
    }
}
