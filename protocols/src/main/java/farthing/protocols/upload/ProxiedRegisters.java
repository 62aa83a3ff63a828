package farthing.protocols.upload;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Proxy;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import java.util.function.LongSupplier;

/** A bucket's registers through this node's proxy. */
public record ProxiedRegisters(Proxy shared, Manner manner, long bucket, int groups, LongSupplier clock)
        implements BucketRegisters {
    @Override
    public Task<Found> get(Key key) {
        return then -> proxy().get(groupOf(key), key, Found.NOTHING, clock.getAsLong(), then);
    }

    @Override
    public Task<Found> head(Key key) {
        return then -> proxy().head(groupOf(key), key, clock.getAsLong(), then);
    }

    @Override
    public Task<Version> put(Key key, ObjectInfo info, Bytes value) {
        return then -> proxy().put(groupOf(key), key, info, value, clock.getAsLong(), then);
    }

    @Override
    public Task<Version> create(Key key, ObjectInfo info, Bytes value) {
        return then -> send(key, new Version(proxy().firstTag(), info), value).start(then);
    }

    @Override
    public Task<Version> delete(Key key) {
        return then -> proxy().delete(groupOf(key), key, clock.getAsLong(), then);
    }

    @Override
    public Task<Listed> list(Key prefix, Key after, int limit) {
        return then -> proxy().list(bucket, groups, prefix, after, limit, clock.getAsLong(), then);
    }

    @Override
    public Task<Version> reserve(Key key, ObjectInfo info, Bytes value) {
        return then -> proxy().reserve(groupOf(key), key, info, value, clock.getAsLong(), then);
    }

    @Override
    public Task<Version> send(Key key, Version version, Bytes value) {
        return then -> proxy().send(groupOf(key), key, version, value, clock.getAsLong(), then);
    }

    @Override
    public Task<Long> floor(Key key) {
        return then -> proxy().floor(groupOf(key), key, clock.getAsLong(), then);
    }

    @Override
    public Task<Tag> census(Key key) {
        return then -> proxy().census(groupOf(key), key, clock.getAsLong(), then);
    }

    private Proxy proxy() {
        return shared.in(manner);
    }

    private GroupId groupOf(Key key) {
        return GroupId.of(bucket, groups, key);
    }
}
