package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What an eventual bucket promises its clients, checked on what they see. */
final class EventualHistory {
    /** A write, with its tag once it is acknowledged. */
    private static final class Write {
        final String value;
        final String site;
        final long began;
        long ended = Long.MAX_VALUE;
        Tag tag;
        boolean failed;

        Write(String value, String site, long began) {
            this.value = value;
            this.site = site;
            this.began = began;
        }
    }

    private final Map<Key, List<Write>> writes = new HashMap<>();
    private final Scenario scenario;
    private long events;

    EventualHistory(Scenario scenario) {
        this.scenario = scenario;
    }

    long stamp() {
        return ++events;
    }

    /** The value is null for a delete. */
    Consumer<Outcome<Version>> beginWrite(Host host, Key key, String value) {
        Write write = new Write(value, host.site, stamp());
        of(key).add(write);
        return outcome -> {
            if (outcome instanceof Outcome.Done<Version> done) {
                write.tag = done.value().tag();
                write.ended = stamp();
                ownWrites(host, key, write.began)
                        .forEach(earlier -> Invariant.A_SITE_READS_ITS_OWN_WRITES.check(
                                write.tag.isAbove(earlier.tag), write.tag + " follows " + earlier.tag));
            } else {
                write.failed = !((Outcome.Failed<Version>) outcome).mayApply();
            }
        };
    }

    void read(Host host, Key key, Version found, long began) {
        requireWritten(key, found);
        ownWrites(host, key, began)
                .forEach(own -> Invariant.A_SITE_READS_ITS_OWN_WRITES.check(
                        isNoOlder(key, found, own), found + " hides " + own.tag));
    }

    /** For the version that all replicas have come to agree on. */
    void survives(Key key, Version last) {
        requireWritten(key, last);
        of(key).stream()
                .filter(write -> write.tag != null)
                .forEach(write -> Invariant.THE_LAST_WRITER_WINS.check(
                        isNoOlder(key, last, write), key + ": " + last + " hides " + write.tag));
    }

    /** A purged tombstone has no tag, so any delete that may be no older will do. */
    private boolean isNoOlder(Key key, Version found, Write write) {
        return found.isNone()
                ? of(key).stream()
                        .anyMatch(other -> other.value == null
                                && !other.failed
                                && (other.tag == null || !write.tag.isAbove(other.tag)))
                : !write.tag.isAbove(found.tag());
    }

    private void requireWritten(Key key, Version found) {
        Invariant.READS_RETURN_THE_WRITTEN_BYTES.check(
                found.isTombstone()
                        || of(key).stream()
                                .anyMatch(write -> found.info().etag().equals(write.value) && !write.failed),
                found);
    }

    /** The promise holds while a site's own replica serves. */
    private Stream<Write> ownWrites(Host host, Key key, long before) {
        return of(key).stream()
                .filter(write -> scenario.keepsHomes() && write.site.equals(host.site) && write.ended < before);
    }

    private List<Write> of(Key key) {
        return writes.computeIfAbsent(key, none -> new ArrayList<>());
    }
}
