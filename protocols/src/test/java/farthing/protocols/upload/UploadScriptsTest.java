package farthing.protocols.upload;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.replica.ReplicaStorage;
import farthing.protocols.simulation.Script;
import farthing.protocols.simulation.ScriptedNode;
import farthing.protocols.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The steps of large objects on real proxies and replicas. */
class UploadScriptsTest {
    private static final Key KEY = Key.of("k");
    private static final Bytes CHUNK = Bytes.utf8("chunk");

    private final Script script = new Script(Script.abd("abc", 2, 2));

    @Test
    void aMoveCarriesChunksThatNoListingShows() {
        Upload upload = store('a');

        script.beginMove(Script.cas("defgh", 3, 2, 4, 4, 4), Script.EVERYONE);
        script.finishMove('d', Script.EVERYONE);

        ScriptedNode reader = script.at('e').reaching("defgh");
        Manifest manifest =
                Manifest.decode(reader.run(reader.registers().get(KEY)).value());
        assertThat(reader.run(uploads('e')
                        .getChunk(upload, manifest.slices(0, manifest.size()).next())))
                .isEqualTo(CHUNK);
        assertThat(reader.list()).isEqualTo(Map.of("k", "large"));
    }

    @Test
    void chunksDoNotKeepABucketFromBeingDeleted() {
        store('a');
        script.at('a').delete("k");
        View.Closed closed = new View.Closed(2, Script.abd("abc", 2, 2));

        assertThat(script.at('a').checkEmpty(closed)).isTrue();
    }

    @Test
    void anOverwriteDuringAMoveTellsWhichUploadItReplaces() {
        Upload upload = store('a');
        script.beginMove(Script.abd("def", 2, 2), Script.EVERYONE);
        List<UploadId> displaced = new ArrayList<>();
        script.at('d').registers().shared().onDisplacing((group, key, id) -> displaced.add(id));

        script.at('d').put("k", "small");

        assertThat(displaced).containsExactly(upload.id());
    }

    @Test
    void aCensusSeesAWriteThatOnlyOneReplicaHas() {
        script.at('c').startPut("k", "lone");
        script.at('c').exchange().exchangeWith("c").restart();
        ScriptedNode asker = script.at('a');

        assertThat(asker.run(asker.registers().head(KEY)).version().isNone()).isTrue();
        assertThat(asker.run(asker.registers().census(KEY)))
                .isEqualTo(script.at('c').record("k").current().tag())
                .isNotEqualTo(Tag.ZERO);
    }

    @Test
    void theFloorCoversATombstoneWhetherOrNotThisQuorumHasPurgedIt() {
        ScriptedNode node = script.at('a');
        node.put("k", "v");
        long counter = node.delete("k").tag().counter();
        assertThat(node.run(node.registers().floor(KEY))).isEqualTo(counter);

        script.idle(Script.GRACE.multipliedBy(2));

        assertThat(node.record("k").isEmpty()).isTrue();
        assertThat(node.run(node.registers().floor(KEY))).isEqualTo(counter);
    }

    @Test
    void uploadsAreListedInTheOrderOfTheirKeys() {
        List<String> keys = List.of("a", "a\0", "a\0b", "a/b", "aé", "b");
        keys.forEach(key -> script.at('a').run(uploads('a').beginMultipart(Key.of(key), 1, Map.of())));

        assertThat(listed("", Key.EMPTY)).isEqualTo(keys);
        assertThat(listed("a", Key.of("a\0"))).containsExactly("a\0b", "a/b", "aé");
        assertThat(listed("", Key.of("a/").pastPrefix())).containsExactly("aé", "b");
    }

    @Test
    void aFullDiskStillLetsAnUploadBeAborted() {
        Upload upload = script.at('a').run(uploads('a').beginMultipart(KEY, 1, Map.of()));
        "abc".chars().forEach(name -> script.at((char) name).disk.setRoom(ReplicaStorage.Room.NONE));

        assertThat(script.at('a').run(uploads('a').abort(upload))).isEqualTo(upload.id());
        assertThat(listed("", Key.EMPTY)).isEmpty();
    }

    @Test
    void slicesCoverARangeAcrossChunksAndEmptyParts() {
        int full = Segment.CHUNK_BYTES;
        Manifest manifest = new Manifest(List.of(new Segment(1, full + 10), new Segment(2, 0), new Segment(3, 20)));

        assertThat(manifest.slices(full - 1, full + 15))
                .toIterable()
                .containsExactly(
                        new Manifest.Slice(1, 0, full, full - 1, full),
                        new Manifest.Slice(1, 1, 10, 0, 10),
                        new Manifest.Slice(3, 0, 20, 0, 5));
    }

    @Test
    void storedFormsAreFixed() {
        Upload upload = new Upload(Key.of("a"), new UploadId(1, 3));
        Bytes manifest = new Manifest(List.of(new Segment(2, 300))).encode();
        Verdict verdict = new Verdict.Commit(
                new Version(
                        new Tag(1, new NodeId(2), 3, 4),
                        Verdict.Commit.infoOf(upload.id(), manifest, new Description("e", 5, Map.of("h", "v")))),
                manifest);
        String named = "6200" + Bytes.utf8("00000000000000010000000000000003").hex();

        assertThat(Stream.of(upload.work("w"), upload.intent(), upload.part(10), upload.chunk(11, 12))
                        .map(key -> key.bytes().hex()))
                .containsExactly(
                        "f8" + named + "77",
                        "f9" + named,
                        "fa" + named + Bytes.utf8("000a").hex(),
                        "fb" + named + Bytes.utf8("000000000000000b0000000c").hex());
        assertThat(manifest.hex())
                .startsWith("0101" + "0000000000000002" + "ac02")
                .hasSize(32);
        assertThat(verdict.encode().hex())
                .startsWith("0101" + "0100000000000000020304" + "10" + manifest.hex() + "016505" + "0101680176");
        assertThat(Verdict.decode(upload.id(), verdict.encode())).isEqualTo(verdict);
    }

    private List<String> listed(String prefix, Key after) {
        return script
                .at('a')
                .run(uploads('a').list(Key.of(prefix), new OpenUploads.Position(after, null), 100))
                .uploads()
                .stream()
                .map(open -> open.key().toString())
                .toList();
    }

    private Upload store(char at) {
        Uploads uploads = uploads(at);
        Upload upload = script.at(at).run(uploads.begin(KEY, 1));
        script.at(at).run(uploads.putChunk(upload, 0, 0, CHUNK));
        script.at(at).run(uploads.commit(upload, new Segment(0, CHUNK.size()), new Description("large", 1, Map.of())));
        return upload;
    }

    private Uploads uploads(char at) {
        ProxiedRegisters registers = script.at(at).registers();
        return new Uploads(
                registers,
                new Surroundings(
                        new NodeId(at),
                        new UploadTimes(Script.GRACE, Script.GRACE, Script.GRACE),
                        registers.clock(),
                        new SplittableRandom(at)));
    }
}
