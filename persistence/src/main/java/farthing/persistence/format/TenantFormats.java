package farthing.persistence.format;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Permission;
import farthing.protocols.directory.Tenancy;
import farthing.protocols.directory.Tenant;
import java.util.stream.Collectors;

/** The stored form of tenants and their keys. */
final class TenantFormats {
    private TenantFormats() {}

    static void writeTenancy(RecordWriter out, Tenancy tenancy) {
        out.list(tenancy.tenants().values(), TenantFormats::writeTenant)
                .list(tenancy.keys().values(), TenantFormats::writeKey);
    }

    static Tenancy readTenancy(RecordReader in) {
        return new Tenancy(
                in.list(TenantFormats::readTenant).stream().collect(Collectors.toMap(Tenant::name, tenant -> tenant)),
                in.list(TenantFormats::readKey).stream().collect(Collectors.toMap(AccessKey::id, key -> key)));
    }

    static void writeTenant(RecordWriter out, Tenant tenant) {
        out.number(tenant.id())
                .text(tenant.name())
                .map(tenant.grants(), RecordWriter::text, (writer, permission) -> writer.text(permission.name()));
    }

    static Tenant readTenant(RecordReader in) {
        return new Tenant(
                in.number(), in.text(), in.map(RecordReader::text, reader -> Permission.valueOf(reader.text())));
    }

    static void writeKey(RecordWriter out, AccessKey key) {
        out.text(key.id()).text(key.secret()).text(key.tenant()).number(key.createdMillis());
    }

    static AccessKey readKey(RecordReader in) {
        return new AccessKey(in.text(), in.text(), in.text(), in.number());
    }
}
