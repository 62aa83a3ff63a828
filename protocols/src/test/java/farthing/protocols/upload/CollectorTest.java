package farthing.protocols.upload;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.register.Version;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Races that random schedules seldom reach. */
class CollectorTest {
    private static final Key KEY = Key.of("k");
    private static final Bytes CHUNK = Bytes.utf8("chunk");
    private static final Duration MOMENT = Duration.ofSeconds(1);
    private static final Duration AGES = ModelBucket.GRACE.multipliedBy(3);

    private final ModelBucket bucket = new ModelBucket(1);
    private final ModelNode node = new ModelNode(bucket, Duration.ofDays(1));

    @Test
    void aManifestThatWasNeverSentIsCompleted() {
        Upload upload = store(() -> bucket.divertedManifests = new ArrayList<>());
        bucket.divertedManifests = null;

        collectFor(AGES);

        assertThat(upload.made(bucket.read(KEY).version())).isTrue();
    }

    @Test
    void aManifestThatOneReplicaStillHoldsKeepsItsChunks() {
        Upload upload = store(() -> bucket.divertedManifests = new ArrayList<>());
        Found manifest = bucket.divertedManifests.get(0);
        Runnable surface = bucket.hide(KEY, manifest);
        purgeAnotherKey();

        collectFor(AGES);
        surface.run();

        assertThat(bucket.censuses).isPositive();
        assertThat(upload.made(bucket.read(KEY).version())).isTrue();
    }

    @Test
    void aWithdrawnManifestIsNotSentByANodeThatSeesALowerFloor() {
        Upload upload = store(() -> bucket.divertedManifests = new ArrayList<>());
        bucket.divertedManifests = null;
        purgeAnotherKey();
        collectFor(ModelBucket.GRACE.dividedBy(2));
        assertThat(bucket.read(upload.work(Upload.WITHDRAWN)).value()).isNotNull();

        bucket.floor = 0;
        collectFor(AGES);

        assertThat(bucket.sent).isEmpty();
        assertThat(bucket.read(upload.chunk(0, 0)).value()).isNull();
    }

    @Test
    void chunksOutliveTheirManifestByALeaseHoweverOldTheWorkRecordsAre() {
        Upload upload = store(() -> {});
        collectFor(ModelNode.LEASE);
        assertThat(bucket.settled.keySet()).anyMatch(key -> key.startsWith(upload.work(Upload.ACCEPT)));

        // This overwrite leaves no reminder, as when its node dies.
        bucket.settle(KEY, new Found(new Version(bucket.tagAbove(KEY), null), null));
        long overwritten = bucket.now;
        while (bucket.read(upload.chunk(0, 0)).value() != null && bucket.now < AGES.toMillis()) {
            bucket.run(MOMENT);
        }

        assertThat(bucket.now - overwritten)
                .isBetween(3 * ModelNode.LEASE.toMillis() / 2, 4 * ModelNode.LEASE.toMillis());
    }

    @Test
    void frequentAuditsDoNotKeepTheCollectorWaiting() {
        Upload upload = store(() -> {});
        node.delete(KEY).startInBackground();

        new ModelNode(bucket, MOMENT).collects = true;
        bucket.run(ModelNode.LEASE.multipliedBy(6));

        assertThat(bucket.read(upload.chunk(0, 0)).value()).isNull();
    }

    private Upload store(Runnable beforeCommit) {
        List<Upload> begun = new ArrayList<>();
        node.uploads
                .begin(KEY, 0)
                .then(upload -> {
                    begun.add(upload);
                    return node.uploads.putChunk(upload, 0, 0, CHUNK);
                })
                .startInBackground();
        bucket.run(MOMENT);
        beforeCommit.run();
        node.uploads
                .commit(begun.get(0), new Segment(0, CHUNK.size()), new Description("", 0, Map.of()))
                .startInBackground();
        bucket.run(MOMENT.multipliedBy(2));
        return begun.get(0);
    }

    private void purgeAnotherKey() {
        node.delete(Key.of("other")).startInBackground();
        bucket.run(AGES);
        assertThat(bucket.floor).isPositive();
    }

    private void collectFor(Duration time) {
        node.collects = true;
        bucket.run(time);
    }
}
