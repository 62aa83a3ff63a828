package farthing.persistence.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.persistence.Samples;
import farthing.persistence.files.DurableFiles;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataFolderTest {
    @TempDir
    Path root;

    @Test
    void aNodeKeepsItsIdAndKnowledgeAndCountsItsBoots() {
        Knowledge knowledge = new Knowledge(true, Samples.CATALOG, new Voters(4, Samples.NODES));
        Identity first;
        try (DataFolder folder = open()) {
            first = folder.identity();
            assertThat(folder.knowledge()).isEmpty();
            folder.remember(knowledge);
        }
        try (DataFolder folder = open()) {
            assertThat(folder.identity()).isEqualTo(new Identity(first.id(), "a", 2));
            assertThat(folder.knowledge()).contains(knowledge);
        }
    }

    @Test
    void aFolderIsClosedToOtherUsers() throws IOException {
        Path data = Files.createDirectory(root.resolve("data"));
        Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwxr-xr-x"));

        open().close();

        assertThat(Files.getPosixFilePermissions(data)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
    }

    @Test
    void anEmptiedFolderIsANewNode() throws IOException {
        NodeId before = idAfterOpening();
        DurableFiles.deleteTree(root.resolve("data"));

        assertThat(idAfterOpening()).isNotEqualTo(before);
    }

    @Test
    void anOldCopyIsRetiredOnceAndOnlyByItsOwnId() throws IOException {
        NodeId old;
        try (DataFolder folder = open()) {
            old = folder.identity().id();
            folder.remember(new Knowledge(true, Samples.CATALOG, new Voters(4, Samples.NODES)));
        }
        Path data = root.resolve("data");
        assertThatThrownBy(() -> Retirement.retire(data, new NodeId(7))).hasMessageContaining("holds node " + old);

        Retirement.retire(data, old);
        NodeId fresh = idAfterOpening();
        assertThat(data.resolve("retired-" + old).resolve("objects")).isNotEmptyDirectory();
        DurableFiles.deleteTree(data.resolve("retired-" + old));
        Retirement.retire(data, old);

        try (DataFolder folder = open()) {
            assertThat(folder.identity().id()).isEqualTo(fresh).isNotEqualTo(old);
            assertThat(folder.knowledge()).isEmpty();
        }
    }

    @Test
    void aFolderInUseIsRefusedAndStaysUsable() {
        try (DataFolder folder = open()) {
            assertThatThrownBy(this::open).hasMessageContaining("in use by another process");
            assertThat(folder.objects().fences()).isEmpty();
        }
    }

    @Test
    void aNewerFormatIsRefusedUntouched() throws IOException {
        NodeId id = idAfterOpening();
        Files.writeString(root.resolve("data/FORMAT"), "2\n");

        assertThatThrownBy(this::open).hasMessageContainingAll("has format 2", "run a newer Farthing");

        Files.writeString(root.resolve("data/FORMAT"), "1\r\n");
        assertThat(idAfterOpening()).isEqualTo(id);
    }

    @Test
    void anotherSitesFolderIsRefused() {
        open().close();

        assertThatThrownBy(() -> DataFolder.open(root.resolve("data"), "b", List.of(), Samples.SMALL))
                .hasMessageContaining("belongs to a node at site a");
    }

    @ParameterizedTest
    @ValueSource(strings = {"objects", "votes", "identity"})
    void aFolderThatHasLostAPartIsRefused(String part) throws IOException {
        open().close();
        DurableFiles.deleteTree(root.resolve("data").resolve(part));

        assertThatThrownBy(this::open).hasMessageContainingAll("is damaged", "start with an empty one");
    }

    @Test
    void aCrashDuringTheFirstStartIsHarmless() throws IOException {
        open().close();
        Files.move(root.resolve("data/identity"), root.resolve("data/unfinished"));

        try (DataFolder folder = open()) {
            assertThat(folder.identity().boot()).isOne();
        }
    }

    private NodeId idAfterOpening() {
        try (DataFolder folder = open()) {
            return folder.identity().id();
        }
    }

    private DataFolder open() {
        return DataFolder.open(root.resolve("data"), "a", List.of(), Samples.SMALL);
    }
}
