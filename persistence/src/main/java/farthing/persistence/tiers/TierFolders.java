package farthing.persistence.tiers;

import static java.util.Objects.requireNonNull;

import farthing.persistence.files.DurableFiles;
import farthing.persistence.format.TierFormats;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.node.NodeId;
import farthing.protocols.tiers.Heat;
import farthing.protocols.tiers.Prices;
import farthing.protocols.tiers.Table;
import farthing.protocols.tiers.TierSettings;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the record of where a node's objects are, and moves them at a start with other tiers. A folder that the record
 * names is never made anew, since an unmounted disk would then pass for an empty one.
 */
public final class TierFolders {
    private static final Logger LOG = LoggerFactory.getLogger(TierFolders.class);
    private static final int VERSION = 1;
    public static final String RECORD_FILE = "tiers";
    public static final String HEAT_FILE = "temperatures";
    private static final String OWN_FOLDER = "objects";

    /** A salvage's finished copy, which stands for the folder beside it. */
    public static final String SALVAGED = ".salvaged";

    private final Path root;
    private final List<Tier> tiers;
    private final long reserveBytes;
    private Path fast;
    private @Nullable Path slow;

    /** A folder whose contents have moved, and that must not be taken for current. */
    private @Nullable Path leftover;

    private TierSettings settings = TierSettings.DEFAULT;

    private TierFolders(Path root, List<Tier> tiers, long reserveBytes) {
        this.root = root;
        this.tiers = tiers;
        this.reserveBytes = reserveBytes;
        fast = root.resolve(OWN_FOLDER);
    }

    /** Objects in the data folder, and no tiers. */
    public static TierFolders plain(Path root) {
        return new TierFolders(root, List.of(), 0);
    }

    /** Throws {@link StorageException} unless every tier's objects are there. */
    public static TierFolders arrange(Path root, NodeId node, List<Tier> tiers, boolean isNew, long reserveBytes)
            throws IOException {
        TierFolders folders = new TierFolders(root, tiers, reserveBytes);
        folders.arrange(node, isNew);
        return folders;
    }

    private void arrange(NodeId node, boolean isNew) throws IOException {
        if (!isNew && Files.exists(root.resolve(RECORD_FILE))) {
            load();
        }
        Path newFast = tiers.isEmpty() ? root.resolve(OWN_FOLDER) : folderIn(tiers.get(0), node);
        Path newSlow = tiers.size() < 2 ? null : folderIn(tiers.get(1), node);
        if (!isNew && (!tiers.isEmpty() || !isOwn(fast))) {
            requireThere(fast, newFast);
        }
        if (slow != null) {
            requireThere(slow, newSlow == null ? slow : newSlow);
        }
        if (newFast.equals(newSlow) || newFast.equals(slow) || fast.equals(newSlow)) {
            throw StorageException.failed("the folder " + newFast.getParent()
                    + " cannot take the other tier's place; name another, or first start with one --tier");
        }
        requireApart(newFast, newSlow);
        discardLeftover();
        // A new node overwrites the record of a first start that did not finish.
        if (isNew || !fast.equals(newFast)) {
            leftover = isNew ? null : copy(fast, newFast);
            fast = newFast;
            saveAndDiscard();
        }
        if (newSlow != null && !newSlow.equals(slow)) {
            leftover = slow == null ? null : copy(slow, newSlow);
            slow = makePrivate(newSlow);
            saveAndDiscard();
        }
        if (isNew && !isOwn(fast)) {
            makePrivate(fast);
        }
    }

    public Path root() {
        return root;
    }

    public Path fast() {
        return fast;
    }

    public synchronized @Nullable Path slow() {
        return slow;
    }

    /** Whether the slow tier is to be emptied, since the node was started without it. */
    public boolean isLeavingSlow() {
        return slow() != null && tiers.size() < 2;
    }

    public synchronized void forgetSlow() throws IOException {
        leftover = slow;
        slow = null;
        saveAndDiscard();
        Files.deleteIfExists(root.resolve(HEAT_FILE));
    }

    /** As the operator gave them. */
    public List<Path> names() {
        return tiers.isEmpty()
                ? List.of(root)
                : tiers.stream().map(Tier::folder).toList();
    }

    public @Nullable Prices prices() {
        return tiers.isEmpty()
                ? null
                : new Prices(
                        tiers.get(0).usdPerGbMonth(),
                        tiers.get(tiers.size() - 1).usdPerGbMonth());
    }

    public synchronized TierSettings settings() {
        return settings;
    }

    public synchronized void remember(TierSettings next) throws IOException {
        save(next);
        settings = next;
    }

    public void remember(Map<Table, Heat> heats) throws IOException {
        DurableFiles.replace(root.resolve(HEAT_FILE), TierFormats.encodeHeats(heats));
    }

    /** They are only a head start, so a file that cannot be read counts as empty. */
    public Map<Table, Heat> heats() {
        try {
            return TierFormats.decodeHeats(Files.readAllBytes(root.resolve(HEAT_FILE)));
        } catch (IOException | StorageException unusable) {
            return Map.of();
        }
    }

    /** Nodes can share a disk, so each has a folder of its own there. */
    private Path folderIn(Tier tier, NodeId node) throws IOException {
        Path folder = tier.folder().toAbsolutePath();
        if (!Files.isDirectory(folder)) {
            throw StorageException.failed("the tier folder " + folder + " is missing; mount or restore it");
        }
        Path real = folder.toRealPath();
        return real.equals(root) && tier.equals(tiers.get(0))
                ? root.resolve(OWN_FOLDER)
                : real.resolve(OWN_FOLDER + "-" + node);
    }

    /** The operator may have carried a folder to its new place already. */
    private void requireThere(Path recorded, Path given) {
        if (!Files.isDirectory(recorded)
                && (!Files.isDirectory(given) || given.equals(leftover))
                && !Files.isDirectory(beside(recorded, SALVAGED))) {
            throw StorageException.failed("the tier folder " + recorded.getParent() + " is missing this node's "
                    + recorded.getFileName() + "; mount or restore it");
        }
    }

    /** Discarding one folder must never take another with it. */
    private void requireApart(Path newFast, @Nullable Path newSlow) throws IOException {
        List<Path> all = Stream.of(fast, slow, newFast, newSlow)
                .flatMap(Stream::ofNullable)
                .distinct()
                .toList();
        for (Path one : all) {
            for (Path other : all) {
                if (!one.equals(other) && one.startsWith(other)) {
                    throw StorageException.failed(
                            "the tier folder " + one.getParent() + " lies within " + other + "; name another");
                }
            }
        }
        for (Path one : List.of(fast, newFast)) {
            for (Path other :
                    Stream.of(slow, newSlow).flatMap(Stream::ofNullable).toList()) {

                if (one.endsWith(other.getFileName())
                        && Files.exists(one.resolveSibling("."))
                        && Files.exists(other.resolveSibling("."))
                        && Files.isSameFile(one.resolveSibling("."), other.resolveSibling("."))) {
                    throw StorageException.failed(
                            one.getParent() + " and " + other.getParent() + " are the same folder");
                }
            }
        }
    }

    /** Returns what is to be discarded once the new place is on record. */
    private @Nullable Path copy(Path from, Path to) throws IOException {
        if (Files.exists(beside(from, SALVAGED))) {
            throw StorageException.failed(from + " is being repaired; start once with the tiers that it had");
        } else if (!Files.exists(from) || (Files.exists(to) && Files.isSameFile(from, to))) {
            return null;
        }
        if (Files.exists(to) && DurableFiles.sizeOfTree(to) > 0) {
            throw StorageException.failed("both " + from + " and " + to + " exist; remove the one that is not current");
        }
        LOG.info("Moving the objects in {} to {}", from, to);
        Path partial = beside(to, ".partial");
        DurableFiles.deleteTree(partial);
        DurableFiles.deleteTree(to);
        try {
            DurableFiles.rename(from, to);
            DurableFiles.sync(requireNonNull(from.getParent()));
            makePrivate(to);
            return null;
        } catch (AtomicMoveNotSupportedException otherDisk) {
            copyAcross(from, makePrivate(partial));
            // Until the new place is on record, a crash must discard the copy.
            leftover = to;
            save(settings);
            DurableFiles.rename(partial, to);
            return from;
        }
    }

    private void copyAcross(Path from, Path to) throws IOException {
        long bytes = DurableFiles.sizeOfTree(from);
        if (to.toFile().getUsableSpace() - reserveBytes < bytes) {
            throw new StorageException(
                    StorageException.Kind.FULL,
                    to.getParent() + " has no room for the " + bytes + " bytes in " + from,
                    null);
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(from)) {
            for (Path file : files) {
                DurableFiles.sync(Files.copy(file, to.resolve(file.getFileName())));
            }
        }
        DurableFiles.sync(to);
    }

    private void load() throws IOException {
        RecordReader in =
                new RecordReader(Files.readAllBytes(root.resolve(RECORD_FILE)), VERSION, "record of the tiers");
        fast = root.resolve(in.text());
        slow = in.optional(from -> root.resolve(from.text()));
        leftover = in.optional(from -> root.resolve(from.text()));
        settings = TierFormats.readSettings(in);
    }

    /** What lies in the data folder is recorded relative to it, so that the folder can be moved. */
    private void save(TierSettings current) throws IOException {
        BiConsumer<RecordWriter, Path> place =
                (out, path) -> out.text((path.startsWith(root) ? root.relativize(path) : path).toString());
        DurableFiles.replace(
                root.resolve(RECORD_FILE),
                new RecordWriter(VERSION)
                        .with(fast, place)
                        .optional(slow, place)
                        .optional(leftover, place)
                        .with(current, TierFormats::writeSettings)
                        .finish());
    }

    private void saveAndDiscard() throws IOException {
        save(settings);
        discardLeftover();
    }

    private void discardLeftover() throws IOException {
        if (leftover != null) {
            DurableFiles.deleteTree(leftover);
            leftover = null;
            save(settings);
        }
    }

    private boolean isOwn(Path folder) {
        return folder.equals(root.resolve(OWN_FOLDER));
    }

    private static Path beside(Path folder, String ending) {
        return folder.resolveSibling(folder.getFileName() + ending);
    }

    private static Path makePrivate(Path folder) throws IOException {
        Files.createDirectories(folder);
        DurableFiles.sync(requireNonNull(folder.getParent()));
        return Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
}
