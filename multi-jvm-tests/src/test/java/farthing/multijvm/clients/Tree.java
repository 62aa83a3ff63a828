package farthing.multijvm.clients;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Jar;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder of files to store. Names pass through URIs, which keep their bytes whatever this JVM's locale is. */
record Tree(Path root) implements AutoCloseable {
    private static final List<String> ODD_NAMES = List.of(
            "a%20b",
            "a+b", "a%252Fb", "q%3Fx=1&y%23z", "%3Cit's%3E%22", "caf%C3%A9", "%F0%9F%98%80", ".hidden", "~a;b,c@d$");

    /** The docs, one module's sources, some odd names, and the jar, which is large enough to be sent in parts. */
    static Tree ofThisProject(Path root) throws IOException {
        Path jar = Jar.plain().file();
        Path project = jar.getParent().getParent().getParent();
        for (String folder : List.of("docs", "http-api/src")) {
            for (File file : Disk.files(project.resolve(folder))) {
                Path copy = root.resolve(project.relativize(file.toPath()));
                Files.createDirectories(copy.getParent());
                Files.copy(file.toPath(), copy);
            }
        }
        Files.copy(jar, root.resolve("farthing.jar"));
        Path odd = Disk.write(root.resolve("odd names/empty"), "").getParent();
        ODD_NAMES.forEach(name -> Disk.write(Path.of(URI.create(odd.toUri() + name)), name));
        return new Tree(root);
    }

    void assertSameAs(Tree original) throws IOException {
        List<Path> names = original.names();
        assertThat(names()).containsExactlyElementsOf(names);
        for (Path name : names) {
            assertThat(Files.mismatch(root.resolve(name), original.root.resolve(name)))
                    .as("the first wrong byte of %s", name)
                    .isEqualTo(-1);
        }
    }

    List<Path> names() throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.filter(Files::isRegularFile)
                    .map(root::relativize)
                    .sorted()
                    .toList();
        }
    }

    /** As the tools take it: with a slash, which means the folder's contents. */
    String contents() {
        return root + "/";
    }

    @Override
    public void close() {
        Disk.delete(root);
    }
}
