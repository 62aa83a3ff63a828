package farthing.actors.proxy;

import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Stewardship;
import farthing.protocols.node.Peers;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Proxy;
import farthing.protocols.register.UploadId;
import farthing.protocols.replication.Destinations;
import farthing.protocols.upload.CollectionSchedule;
import farthing.protocols.upload.Leases;
import farthing.protocols.upload.ProxiedRegisters;
import farthing.protocols.upload.Surroundings;
import farthing.protocols.upload.Upload;
import farthing.protocols.upload.UploadTimes;
import farthing.protocols.upload.Uploads;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Reach;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/** The state machines for large objects that run in the proxy's actor, on top of its proxy. */
final class LargeObjects {
    /** One instance, so that two views of a bucket are equal. */
    private static final LongSupplier CLOCK = Clock::now;

    /** Any site may write to an eventual bucket on its own, so only all of them together show what is garbage. */
    private static final Manner COLLECTING = new Manner(Reach.ALL, Destinations.NEAREST);

    private final Proxy proxy;
    private final ClusterState state;
    private final Peers peers;
    private final Surroundings surroundings;
    private final Leases leases;
    private final CollectionSchedule collection;

    LargeObjects(Proxy proxy, ClusterState state, Peers peers, UploadTimes times) {
        this.proxy = proxy;
        this.state = state;
        this.peers = peers;
        this.surroundings =
                new Surroundings(state.self().id(), times, CLOCK, new SplittableRandom(new SecureRandom().nextLong()));
        this.leases = new Leases(surroundings);
        this.collection = new CollectionSchedule(surroundings);
        proxy.onDisplacing(this::retire);
    }

    <T> void run(ProxyActor.OnUploads<T> command) {
        command.work()
                .apply(new Uploads(registers(command.bucket(), command.manner()), surroundings))
                .start(command.result()::complete);
    }

    void lease(ProxyActor.Lease lease) {
        if (lease.held()) {
            leases.hold(registers(lease.bucket(), Manner.LOCAL), lease.upload());
        } else {
            leases.release(registers(lease.bucket(), Manner.LOCAL), lease.upload());
        }
    }

    Surroundings surroundings() {
        return surroundings;
    }

    void keepHouse() {
        leases.tick();
        Catalog catalog = state.catalog();
        if (catalog != null) {
            collection.tick(Stewardship.bucketsOf(state.self().id(), catalog, peers).stream()
                    .map(bucket -> registers(bucket, COLLECTING))
                    .toList());
        }
    }

    private void retire(GroupId group, Key key, UploadId upload) {
        Optional.ofNullable(state.catalog())
                .flatMap(catalog -> catalog.bucketWithId(group.bucket()))
                .ifPresent(bucket -> new Uploads(registers(bucket, Manner.LOCAL), surroundings)
                        .retire(new Upload(key, upload))
                        .startInBackground());
    }

    private ProxiedRegisters registers(Bucket bucket, Manner manner) {
        return new ProxiedRegisters(proxy, manner, bucket.id(), bucket.groups().size(), CLOCK);
    }
}
