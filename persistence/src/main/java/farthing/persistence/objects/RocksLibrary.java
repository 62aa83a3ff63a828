package farthing.persistence.objects;

import farthing.persistence.files.DurableFiles;
import farthing.protocols.data.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;

/** Loads RocksDB's native library so that not even a killed process leaves a copy of it behind. */
final class RocksLibrary {
    private static boolean loaded;

    private RocksLibrary() {}

    /** Unpacks it in the first of the folders that allows running code from it. */
    static synchronized void load(Path dataFolder) {
        Throwable failure = null;
        for (Path parent : List.of(Path.of(System.getProperty("java.io.tmpdir")), dataFolder)) {
            try {
                if (!loaded) {
                    loadIn(Files.createTempDirectory(parent, "rocksdb"));
                    loaded = true;
                }
                return;
            } catch (IOException | RuntimeException | UnsatisfiedLinkError unusable) {
                failure = unusable;
            }
        }
        throw new StorageException(
                StorageException.Kind.FAILED, "cannot load RocksDB's native library: " + failure, failure);
    }

    private static void loadIn(Path scratch) throws IOException {
        try {
            NativeLibraryLoader.getInstance().loadLibrary(scratch.toString());
            RocksDB.loadLibrary();
        } finally {
            DurableFiles.deleteTree(scratch);
        }
    }
}
