package farthing.persistence.folder;

import farthing.persistence.files.DurableFiles;
import farthing.protocols.data.StorageException;
import farthing.protocols.node.NodeId;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.slf4j.LoggerFactory;

/** Sets a node's files aside, so that its folder makes a new node. The id keeps a forgotten flag from doing it twice. */
public final class Retirement {
    private static final String PREFIX = "retired-";

    private Retirement() {}

    /** Throws {@link StorageException} unless the folder holds that node, or has retired it. */
    public static void retire(Path root, NodeId node) {
        Path aside = root.resolve(PREFIX + node);
        Path identity = root.resolve(DataFolder.IDENTITY_FILE);
        try {
            NodeId present =
                    Files.exists(identity) ? DataFolder.readIdentity(root).id() : null;
            if (node.equals(present)) {
                setAside(root, aside, identity);
            } else if (present != null && !Files.exists(noteOf(aside))) {
                throw StorageException.failed("the data folder " + root + " holds node " + present + ", not " + node);
            }
        } catch (IOException failure) {
            throw DataFolder.cannot("retire the node in", root, failure);
        }
    }

    /** The votes go first and the identity last, so that a folder left half-way is refused until this is run again. */
    private static void setAside(Path root, Path aside, Path identity) throws IOException {
        Path lock = root.resolve(DataFolder.LOCK_FILE);
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            if (channel.tryLock() == null) {
                throw DataFolder.inUse(root);
            }
            Files.createDirectories(aside);
            for (String name : DataFolder.PARTS) {
                if (Files.exists(root.resolve(name))) {
                    DurableFiles.deleteTree(aside.resolve(name));
                    DurableFiles.rename(root.resolve(name), aside.resolve(name));
                }
            }
            DurableFiles.replace(noteOf(aside), new byte[0]);
            DurableFiles.rename(identity, aside.resolve(identity.getFileName()));
            DurableFiles.sync(root);
        }
        LoggerFactory.getLogger(Retirement.class)
                .info("The old node's files are in {}; delete them once the new one has been rebuilt", aside);
    }

    /** It stays when the operator deletes the files. */
    private static Path noteOf(Path aside) {
        return aside.resolveSibling(aside.getFileName() + ".done");
    }
}
