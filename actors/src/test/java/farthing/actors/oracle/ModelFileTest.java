package farthing.actors.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.persistence.folder.DataFolder;
import farthing.persistence.format.ModelFormats;
import farthing.persistence.objects.RocksObjectDisk;
import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Tree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelFileTest {
    private static final Model MODEL = new Model(3, List.of(Forest.of(0, new Tree.Leaf(3))));
    private static final String DIGEST = ModelFormats.digest(MODEL);

    @Test
    void onlyASoundFileOfTheNamedModelIsUsed(@TempDir Path root) throws IOException {
        try (DataFolder folder = DataFolder.open(root, "a", List.of(), new RocksObjectDisk.Sizes(32 << 20, 0))) {
            new ModelFile(folder).store(DIGEST, MODEL);
            assertThat(new ModelFile(folder).withDigest(DIGEST)).contains(MODEL);
            assertThat(new ModelFile(folder).withDigest("another")).isEmpty();

            Files.writeString(root.resolve("oracle"), "not a model");
            ModelFile damaged = new ModelFile(folder);
            assertThat(damaged.withDigest(DIGEST)).isEmpty();

            damaged.store(DIGEST, MODEL);
            assertThat(new ModelFile(folder).withDigest(DIGEST)).contains(MODEL);

            damaged.clear();
            assertThat(damaged.withDigest(DIGEST)).isEmpty();
            assertThat(new ModelFile(folder).withDigest(DIGEST)).isEmpty();
        }
    }
}
