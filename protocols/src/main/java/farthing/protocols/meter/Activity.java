package farthing.protocols.meter;

/** What clients asked of a bucket in one measuring round. */
public record Activity(Flow reads, Flow writes) {
    public static final Activity NONE = new Activity(Flow.NONE, Flow.NONE);

    public Activity plus(Activity other) {
        return new Activity(reads.plus(other.reads), writes.plus(other.writes));
    }

    public Flow all() {
        return reads.plus(writes);
    }
}
