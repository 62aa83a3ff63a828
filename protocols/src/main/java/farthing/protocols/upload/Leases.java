package farthing.protocols.upload;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Outcome;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Tells the collector which uploads this node is writing or reading. The collector waits a whole lease time before it
 * acts, so a transfer that ends within a third of that writes nothing.
 */
public final class Leases {
    private static final int RENEWALS_PER_LEASE = 3;

    private record Subject(BucketRegisters bucket, Upload upload) {}

    private static final class Lease {
        int holders;
        long renewAt;
    }

    private final Surroundings surroundings;
    private final Map<Subject, Lease> leases = new LinkedHashMap<>();

    public Leases(Surroundings surroundings) {
        this.surroundings = surroundings;
    }

    public void hold(BucketRegisters bucket, Upload upload) {
        Lease lease = leases.computeIfAbsent(new Subject(bucket, upload), subject -> new Lease());
        if (lease.holders++ == 0) {
            lease.renewAt = nextRenewal();
        }
    }

    /** A record that stops changing lapses, and the collector deletes it. */
    public void release(BucketRegisters bucket, Upload upload) {
        leases.computeIfPresent(new Subject(bucket, upload), (subject, lease) -> --lease.holders == 0 ? null : lease);
    }

    /** To be called about once a second. */
    public void tick() {
        leases.forEach((subject, lease) -> {
            if (lease.renewAt <= surroundings.now()) {
                renew(subject, lease);
            }
        });
    }

    private void renew(Subject subject, Lease lease) {
        lease.renewAt = nextRenewal();
        Key key = subject.upload().work(Upload.LEASE + surroundings.self);
        subject.bucket()
                .put(key, Upload.blank(surroundings.uniqueName()), Bytes.EMPTY)
                .start(outcome -> {
                    if (outcome instanceof Outcome.Failed) {
                        lease.renewAt = surroundings.now();
                    }
                });
    }

    private long nextRenewal() {
        return surroundings.now() + surroundings.times.lease().toMillis() / RENEWALS_PER_LEASE;
    }
}
