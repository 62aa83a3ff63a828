package farthing.protocols.upload;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** One seed's run of random large-object requests on two keys, followed by a calm in which all garbage must go. */
final class UploadSimulation {
    private static final List<Key> KEYS = List.of(Key.of("a"), Key.of("a\0é"));
    private static final Bytes CHUNK = Bytes.utf8("chunk");

    final Set<String> reached = new TreeSet<>();
    private final ModelBucket bucket;
    private final boolean faulty;
    private final List<ModelNode> nodes = new ArrayList<>();
    private final List<Upload> multiparts = new ArrayList<>();
    private final Map<UploadId, String> endings = new HashMap<>();
    private final Set<UploadId> mustNotAppear = new HashSet<>();

    UploadSimulation(long seed, boolean faulty) {
        this.bucket = new ModelBucket(seed);
        this.faulty = faulty;
    }

    void run() {
        IntStream.range(0, 3).forEach(index -> nodes.add(newNode()));
        bucket.faulty = faulty;
        for (int request = 0; request < 30; request++) {
            request(pick(nodes), pick(KEYS));
            bucket.run(Duration.ofMillis(bucket.random.nextLong(pick(List.of(50, 1_000, 10_000, 10_000, 120_000)))));
            if (bucket.strikes(8)) {
                nodes.remove(bucket.random.nextInt(nodes.size())).crashed = true;
                nodes.add(newNode());
            }
        }
        bucket.faulty = false;
        nodes.get(0).collects = true;
        bucket.run(ModelBucket.GRACE.multipliedBy(faulty ? 4 : 1));
        multiparts.forEach(upload -> abort(nodes.get(0), upload));
        for (int wait = 0; wait < 20 && !garbage().isEmpty(); wait++) {
            bucket.run(ModelBucket.GRACE.dividedBy(2));
        }
        assertThat(garbage()).as("garbage").isEmpty();
        assertThat(Collections.disjoint(mustNotAppear, bucket.sent))
                .as("refused uploads stay unsent")
                .isTrue();
        reach(bucket.censuses > 0, "census");
    }

    private ModelNode newNode() {
        // Without faults, reminders alone must lead to all garbage.
        ModelNode node = new ModelNode(bucket, faulty ? ModelBucket.GRACE : Duration.ofDays(1));
        node.collects = bucket.random.nextInt(3) == 0;
        return node;
    }

    private void request(ModelNode node, Key key) {
        switch (bucket.random.nextInt(9)) {
            case 0, 1 -> put(node, key);
            case 2, 3 -> multipart(node, key);
            case 4, 5 -> node.delete(key).startInBackground();
            case 6 ->
                node.put(key, ObjectInfo.of(CHUNK, "small", 0, Map.of()), CHUNK).startInBackground();
            default -> download(node, key);
        }
    }

    private void put(ModelNode node, Key key) {
        node.uploads
                .begin(key, bucket.now)
                .then(upload -> leased(
                        node,
                        upload,
                        write(node, upload, 0)
                                .then(segment -> node.uploads.commit(upload, segment, described("plain")))
                                .handle(outcome -> {
                                    if (outcome instanceof Outcome.Failed<ObjectInfo> failed) {
                                        assertThat(faulty)
                                                .as("a PUT failed without a fault")
                                                .isTrue();
                                        reach(!failed.mayApply() && mustNotAppear.add(upload.id()), "refused PUT");
                                    } else {
                                        assertThat(bucket.hasTakenEffect(upload))
                                                .as("an acknowledged upload")
                                                .isTrue();
                                    }
                                    return Task.done(true);
                                })))
                .startInBackground();
    }

    private void multipart(ModelNode node, Key key) {
        node.uploads.beginMultipart(key, bucket.now, Map.of()).start(outcome -> {
            if (outcome instanceof Outcome.Done<Upload> begun) {
                Upload upload = begun.value();
                multiparts.add(upload);
                IntStream.range(0, 3).forEach(part -> putPart(pick(nodes), upload, 1 + part % 2));
                long ending = 500 + bucket.random.nextLong(20_000);
                for (int rival = bucket.random.nextInt(4); rival > 0; rival--) {
                    bucket.after(
                            ending + bucket.random.nextLong(pick(List.of(100, 1_000, 400_000))),
                            () -> end(pick(nodes), upload));
                }
            }
        });
    }

    private void putPart(ModelNode node, Upload upload, int number) {
        long id = bucket.random.nextLong();
        leased(
                        node,
                        upload,
                        write(node, upload, id)
                                .then(segment ->
                                        node.uploads.addPart(upload, new Part(number, segment, described("part")))))
                .startInBackground();
    }

    private void end(ModelNode node, Upload upload) {
        if (bucket.random.nextInt(3) == 0) {
            abort(node, upload);
            return;
        }
        node.uploads
                .parts(upload, 0, 1 + bucket.random.nextInt(2))
                .then(listed -> node.uploads.complete(
                        upload, listed.parts(), described("of " + listed.parts().size())))
                .start(outcome -> {
                    if (outcome instanceof Outcome.Done<ObjectInfo> done) {
                        assertThat(bucket.hasTakenEffect(upload))
                                .as("an acknowledged upload")
                                .isTrue();
                        ended(upload, done.value().etag());
                    }
                });
    }

    private void abort(ModelNode node, Upload upload) {
        node.uploads.abort(upload).start(outcome -> {
            if (outcome instanceof Outcome.Done) {
                mustNotAppear.add(upload.id());
                ended(upload, "aborted");
            }
        });
    }

    private void ended(Upload upload, String how) {
        String earlier = endings.putIfAbsent(upload.id(), how);
        assertThat(earlier).as("an upload ends in one way").isIn(null, how);
        reach(earlier != null, "repeated ending");
    }

    private void download(ModelNode node, Key key) {
        node.get(key)
                .then(found -> {
                    if (found.version().upload() == null) {
                        return Task.done(0);
                    }
                    Upload upload = new Upload(key, found.version().upload());
                    Manifest manifest = Manifest.decode(found.value());
                    List<Manifest.Slice> slices = new ArrayList<>();
                    manifest.slices(0, manifest.size()).forEachRemaining(slices::add);
                    return leased(
                            node,
                            upload,
                            Task.forEach(
                                    slices,
                                    1,
                                    slice -> node.sleep(bucket.random.nextLong(60_000))
                                            .then(slept -> node.uploads.getChunk(upload, slice))
                                            .map(bytes -> reach(
                                                    !upload.made(
                                                            bucket.read(key).version()),
                                                    "download after an overwrite"))));
                })
                .start(outcome -> assertThat(faulty || outcome instanceof Outcome.Done)
                        .as("a download failed without a fault")
                        .isTrue());
    }

    private Task<Segment> write(ModelNode node, Upload upload, long segment) {
        return node.sleep(bucket.random.nextLong(pick(List.of(10, 10, 40_000))))
                .then(slept -> node.uploads.putChunk(upload, segment, 0, CHUNK))
                .map(written -> new Segment(segment, CHUNK.size()));
    }

    private static <T> Task<T> leased(ModelNode node, Upload upload, Task<T> task) {
        return then -> {
            node.leases.hold(node, upload);
            task.start(outcome -> {
                node.leases.release(node, upload);
                then.accept(outcome);
            });
        };
    }

    /** An upload whose creation failed has an id that nobody was told, and stays listed as open. */
    private List<String> garbage() {
        List<Key> needed =
                KEYS.stream().flatMap(key -> bucket.chunksOf(key).stream()).toList();
        return bucket.settled.entrySet().stream()
                .filter(entry -> entry.getKey().isInternal() && entry.getValue().value() != null)
                .map(Map.Entry::getKey)
                .filter(key -> !needed.contains(key))
                .filter(key -> !key.startsWith(Space.OPEN.all()) || multiparts.contains(Space.uploadOf(key)))
                .map(key -> key.bytes().hex().substring(0, 2) + " " + Space.uploadOf(key) + " " + Space.suffixOf(key))
                .toList();
    }

    private boolean reach(boolean happened, String milestone) {
        return happened && reached.add(milestone);
    }

    private static Description described(String etag) {
        return new Description(etag, 0, Map.of());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(bucket.random.nextInt(choices.size()));
    }
}
