package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** File operations without checked exceptions. */
public final class Disk {
    private Disk() {}

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Empty if the file is absent. */
    public static String read(Path file) {
        return read(file, UTF_8);
    }

    /** One character for each byte, to search in. */
    public static String bytesAsText(File file) {
        return read(file.toPath(), ISO_8859_1);
    }

    private static String read(Path file, Charset charset) {
        try {
            return new String(Files.readAllBytes(file), charset);
        } catch (NoSuchFileException absent) {
            return "";
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The files in a tree, which a running node may be changing. */
    public static List<File> files(Path root) {
        File[] children = root.toFile().listFiles();
        return children == null
                ? List.of()
                : Stream.of(children)
                        .flatMap(child -> child.isDirectory() ? files(child.toPath()).stream() : Stream.of(child))
                        .toList();
    }

    public static long bytesIn(Path root) {
        return files(root).stream().mapToLong(File::length).sum();
    }

    public static void delete(Path root) {
        if (Files.exists(root)) {
            try (Stream<Path> tree = Files.walk(root)) {
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
