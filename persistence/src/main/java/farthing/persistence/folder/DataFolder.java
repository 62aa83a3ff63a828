package farthing.persistence.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.persistence.files.DurableFiles;
import farthing.persistence.format.CatalogFormats;
import farthing.persistence.format.MeterFormats;
import farthing.persistence.format.ModelFormats;
import farthing.persistence.format.ViewFormats;
import farthing.persistence.objects.ObjectDisk;
import farthing.persistence.objects.RocksObjectDisk;
import farthing.persistence.objects.TieredDisk;
import farthing.persistence.tiers.Tier;
import farthing.persistence.tiers.TierFolders;
import farthing.persistence.votes.LevelDbVoteStore;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.journal.VoteStore;
import farthing.protocols.journal.Voters;
import farthing.protocols.meter.Accounts;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.Model;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** An open data folder, which no other process can open meanwhile. */
public final class DataFolder implements AutoCloseable {
    /** The layout of the folder and of everything in it. A release that changes either raises it. */
    public static final int FORMAT = 1;

    private static final String FORMAT_FILE = "FORMAT";
    static final String LOCK_FILE = "LOCK";
    static final String IDENTITY_FILE = "identity";
    private static final String CLUSTER_FILE = "cluster";
    private static final String METER_FILE = "meter";
    private static final String ORACLE_FILE = "oracle";
    private static final String UNFINISHED_FILE = "unfinished";
    private static final List<String> STORES = List.of("objects", "votes");
    /** All that belongs to one node, but for its identity. */
    static final List<String> PARTS = List.of(
            "votes",
            "objects",
            "objects" + TierFolders.SALVAGED,
            CLUSTER_FILE,
            METER_FILE,
            ORACLE_FILE,
            TierFolders.RECORD_FILE,
            TierFolders.HEAT_FILE);

    private static final int RECORD_VERSION = 1;
    private static final int STICKY_BIT = 1 << 9;

    /** Closing any channel on a file would release this process's lock on it, so a second open must not get that far. */
    private static final Set<Path> OPEN_HERE = ConcurrentHashMap.newKeySet();

    private final Path root;
    private final Deque<AutoCloseable> opened;
    private final Identity identity;
    private final RocksObjectDisk objects;
    private final LevelDbVoteStore votes;

    private DataFolder(
            Path root, String site, List<Tier> tiers, RocksObjectDisk.Sizes sizes, Deque<AutoCloseable> opened)
            throws IOException {
        this.root = root;
        this.opened = opened;
        lock();
        checkFormat();
        boolean isNew = !Files.exists(root.resolve(IDENTITY_FILE));
        identity = isNew ? begin(site) : nextBoot(site);
        objects = RocksObjectDisk.open(
                TierFolders.arrange(root, identity.id(), tiers, isNew, sizes.reserveBytes()), isNew, sizes);
        opened.push(objects);
        votes = LevelDbVoteStore.open(root.resolve("votes"));
        opened.push(votes);
        // The identity comes last: a node that has one must never find its stores missing and take them for empty.
        DurableFiles.replace(
                root.resolve(IDENTITY_FILE),
                new RecordWriter(RECORD_VERSION)
                        .with(identity.id(), ViewFormats::writeNode)
                        .text(site)
                        .number(identity.boot())
                        .finish());
        Files.deleteIfExists(root.resolve(UNFINISHED_FILE));
    }

    /**
     * Opens a folder, or makes it and with it a new node.
     *
     * @throws StorageException if it is in use, damaged, of a newer format or of another site's node
     */
    public static DataFolder open(Path folder, String site, List<Tier> tiers, RocksObjectDisk.Sizes sizes) {
        Deque<AutoCloseable> opened = new ArrayDeque<>();
        try {
            if (Files.exists(folder) && !Files.isDirectory(folder)) {
                throw StorageException.failed("the data folder " + folder + " is a file");
            }
            Files.createDirectories(folder);
            keepPrivate(folder);
            return new DataFolder(folder.toRealPath(), site, tiers, sizes, opened);
        } catch (IOException failure) {
            closeAll(opened);
            throw cannot("use the data folder", folder, failure);
        } catch (StorageException failure) {
            closeAll(opened);
            throw failure.kind() != StorageException.Kind.CORRUPT ? failure : damaged(folder, failure);
        }
    }

    public Identity identity() {
        return identity;
    }

    public ObjectDisk objects() {
        return objects;
    }

    public TieredDisk tiers() {
        return objects;
    }

    public VoteStore votes() {
        return votes;
    }

    /** Empty until the node has founded or joined a cluster, or accepted a founding record. */
    public Optional<Knowledge> knowledge() {
        try {
            return read(CLUSTER_FILE).map(record -> {
                RecordReader in = new RecordReader(record, RECORD_VERSION, "copy of the catalog");
                return new Knowledge(
                        in.flag(),
                        CatalogFormats.decodeCatalog(in.bytes().array()),
                        new Voters(in.number(), in.list(ViewFormats::readNode)));
            });
        } catch (StorageException failure) {
            throw failure.kind() != StorageException.Kind.CORRUPT ? failure : damaged(root, failure);
        }
    }

    public void remember(Knowledge knowledge) {
        replace(
                CLUSTER_FILE,
                new RecordWriter(RECORD_VERSION)
                        .flag(knowledge.founded())
                        .bytes(Bytes.wrap(CatalogFormats.encodeCatalog(knowledge.catalog())))
                        .number(knowledge.voters().generation())
                        .list(knowledge.voters().nodes(), ViewFormats::writeNode)
                        .finish());
    }

    public Accounts accounts() {
        return read(METER_FILE).map(MeterFormats::decode).orElse(Accounts.NONE);
    }

    public void remember(Accounts accounts) {
        replace(METER_FILE, MeterFormats.encode(accounts));
    }

    public void remember(Model model) {
        replace(ORACLE_FILE, ModelFormats.encode(model));
    }

    /** Empty if there is no file. Throws {@link StorageException} if it cannot be used. */
    public Optional<Model> model() {
        Path file = root.resolve(ORACLE_FILE);
        try (InputStream in = Files.newInputStream(file)) {
            return Optional.of(ModelFormats.decode(in.readNBytes(ModelFormats.MAX_BYTES + 1)));
        } catch (NoSuchFileException missing) {
            return Optional.empty();
        } catch (IOException failure) {
            throw cannot("read", file, failure);
        }
    }

    public synchronized void forgetModel() {
        requireOpen();
        try {
            Files.deleteIfExists(root.resolve(ORACLE_FILE));
        } catch (IOException failure) {
            throw cannot("write to", root, failure);
        }
    }

    private void requireOpen() {
        if (opened.isEmpty()) {
            throw StorageException.failed("the data folder " + root + " is closed");
        }
    }

    private Optional<byte[]> read(String name) {
        Path file = root.resolve(name);
        try {
            return Files.exists(file) ? Optional.of(Files.readAllBytes(file)) : Optional.empty();
        } catch (IOException failure) {
            throw cannot("read", file, failure);
        }
    }

    private synchronized void replace(String name, byte[] record) {
        requireOpen();
        try {
            DurableFiles.replace(root.resolve(name), record);
        } catch (IOException failure) {
            throw cannot("write to", root, failure);
        }
    }

    @Override
    public synchronized void close() {
        closeAll(opened);
    }

    /** The catalog and the votes hold tenants' secrets. */
    private static void keepPrivate(Path folder) throws IOException {
        if (!folder.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return;
        }
        int mode = (Integer) Files.getAttribute(folder, "unix:mode");
        if ((mode & STICKY_BIT) != 0) {
            throw StorageException.failed(
                    "the data folder " + folder + " is shared by all users; name a folder inside it");
        }
        Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rwx------");
        try {
            if (!ownerOnly.containsAll(Files.getPosixFilePermissions(folder))) {
                Files.setPosixFilePermissions(folder, ownerOnly);
            }
        } catch (IOException failure) {
            throw new StorageException(
                    StorageException.Kind.FAILED,
                    "cannot close the data folder " + folder + " to other users; name one that this user owns",
                    failure);
        }
    }

    private void lock() throws IOException {
        if (OPEN_HERE.add(root)) {
            opened.push(() -> OPEN_HERE.remove(root));
            FileChannel channel =
                    FileChannel.open(root.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            opened.push(channel);
            if (channel.tryLock() != null) {
                return;
            }
        }
        throw inUse(root);
    }

    static StorageException inUse(Path root) {
        return StorageException.failed(
                "the data folder " + root + " is in use by another process; stop that one or choose another folder");
    }

    private void checkFormat() throws IOException {
        Path file = root.resolve(FORMAT_FILE);
        if (!Files.exists(file)) {
            DurableFiles.replace(file, (FORMAT + "\n").getBytes(UTF_8));
        }
        String format = new String(Files.readAllBytes(file), UTF_8).strip();
        if (!format.matches("[1-9][0-9]{0,8}")) {
            throw StorageException.corrupt("its file " + FORMAT_FILE + " does not hold a format number");
        }
        if (Integer.parseInt(format) > FORMAT) {
            throw StorageException.failed("the data folder " + root + " has format " + format
                    + ", but this release reads only up to " + FORMAT + "; run a newer Farthing");
        }
    }

    private Identity begin(String site) throws IOException {
        boolean used = Stream.concat(STORES.stream(), Stream.of(CLUSTER_FILE))
                .anyMatch(name -> Files.exists(root.resolve(name)));
        if (used && !Files.exists(root.resolve(UNFINISHED_FILE))) {
            throw StorageException.corrupt("it has data, but its file " + IDENTITY_FILE + " is missing");
        }
        DurableFiles.replace(root.resolve(UNFINISHED_FILE), new byte[0]);
        return new Identity(new NodeId(new SecureRandom().nextLong()), site, 1);
    }

    static Identity readIdentity(Path root) throws IOException {
        RecordReader in = new RecordReader(Files.readAllBytes(root.resolve(IDENTITY_FILE)), RECORD_VERSION, "identity");
        return new Identity(ViewFormats.readNode(in), in.text(), in.number());
    }

    private Identity nextBoot(String site) throws IOException {
        Identity last = readIdentity(root);
        if (!last.site().equals(site)) {
            throw StorageException.failed(
                    "the data folder " + root + " belongs to a node at site " + last.site() + ", not " + site);
        }
        if (!Files.exists(root.resolve("votes").resolve("CURRENT"))) {
            throw StorageException.corrupt("its votes are missing");
        }
        return new Identity(last.id(), site, last.boot() + 1);
    }

    static StorageException cannot(String action, Path path, IOException failure) {
        return new StorageException(
                StorageException.Kind.FAILED, "cannot " + action + " " + path + ": " + failure, failure);
    }

    private static StorageException damaged(Path folder, StorageException cause) {
        return new StorageException(
                StorageException.Kind.CORRUPT,
                "the data folder " + folder + " is damaged (" + cause.getMessage()
                        + "); start with an empty one, and the cluster will rebuild this node from the others",
                cause);
    }

    private static void closeAll(Deque<AutoCloseable> opened) {
        while (!opened.isEmpty()) {
            try {
                opened.pop().close();
            } catch (Exception failure) {
                LoggerFactory.getLogger(DataFolder.class).warn("Closing a data folder failed", failure);
            }
        }
    }
}
