package farthing.persistence.votes;

import farthing.persistence.files.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fusesource.leveldbjni.JniDBFactory;
import org.iq80.leveldb.CompressionType;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.Options;
import org.iq80.leveldb.impl.Iq80DBFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The two implementations of LevelDB. The Java one reads the native one's files, but not the other way round: it
 * records each compacted table as four bytes longer than it is. So a folder that it has opened stays with it.
 */
enum LevelDbEngine {
    NATIVE,
    JAVA;

    private static final Logger LOG = LoggerFactory.getLogger(LevelDbEngine.class);
    private static final String LIBRARY_FOLDER_PROPERTY = "library.leveldbjni.path";
    private static final String JAVA_MARKER_FILE = "java-engine";
    private static final int BUFFER_BYTES = 1 << 20;
    private static final int MAX_OPEN_FILES = 100;
    private static final boolean NATIVE_LOADED = loadNativeLibrary();

    static LevelDbEngine preferred() {
        return NATIVE_LOADED ? NATIVE : JAVA;
    }

    DB open(Path folder) throws IOException {
        // Paranoid checks would refuse the torn tail that a crash leaves. The ledger tells that from real damage.
        Options options = new Options()
                .createIfMissing(true)
                .paranoidChecks(false)
                .verifyChecksums(true)
                .compressionType(CompressionType.NONE)
                .writeBufferSize(BUFFER_BYTES)
                .cacheSize(BUFFER_BYTES)
                .maxOpenFiles(MAX_OPEN_FILES);
        Path javaMarker = folder.resolve(JAVA_MARKER_FILE);
        if (this == NATIVE && !Files.exists(javaMarker)) {
            return JniDBFactory.factory.open(folder.toFile(), options);
        }
        Files.write(javaMarker, new byte[0]);
        return Iq80DBFactory.factory.open(folder.toFile(), options);
    }

    /** The loader deletes its copy of the library only at a clean exit, so it gets a folder that goes at once. */
    private static boolean loadNativeLibrary() {
        try {
            if (System.getProperty(LIBRARY_FOLDER_PROPERTY) != null) {
                return initializeFactory();
            }
            Path folder = Files.createTempDirectory("farthing-leveldb");
            System.setProperty(LIBRARY_FOLDER_PROPERTY, folder.toString());
            try {
                return initializeFactory();
            } finally {
                System.clearProperty(LIBRARY_FOLDER_PROPERTY);
                delete(folder);
            }
        } catch (IOException | LinkageError failure) {
            LOG.info("LevelDB's native library does not load here, so the journal uses Java: {}", failure.toString());
            return false;
        }
    }

    /** The factory's class loads the library when it is first used. */
    private static boolean initializeFactory() {
        LOG.debug("The journal uses {}", JniDBFactory.factory);
        return true;
    }

    private static void delete(Path folder) {
        try {
            DurableFiles.deleteTree(folder);
        } catch (IOException failure) {
            LOG.debug("This system keeps a loaded library's file in {}", folder, failure);
        }
    }
}
