package farthing.actors.oracle;

import farthing.persistence.folder.DataFolder;
import farthing.persistence.format.ModelFormats;
import farthing.protocols.data.StorageException;
import farthing.protocols.oracle.Model;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The model in this node's data folder. Changing it blocks on the disk; reading it does not. */
final class ModelFile {
    private static final Logger LOG = LoggerFactory.getLogger(InstalledModel.class);

    private record Held(String digest, Model model) {}

    private final DataFolder folder;
    private volatile @Nullable Held held;
    private @Nullable String warnedAbout;

    ModelFile(DataFolder folder) {
        this.folder = folder;
        String fault = "is missing";
        try {
            Optional<Model> stored = folder.model();
            if (stored.isPresent()) {
                held = new Held(ModelFormats.digest(stored.get()), stored.get());
                fault = "holds another model";
            }
        } catch (StorageException failure) {
            fault = "is damaged (" + failure.getMessage() + ")";
        }
        // Only a model that this node knew of when it stopped should be here; a newer one is fetched quietly.
        String expected = folder.knowledge()
                .map(knowledge -> knowledge.catalog().modelDigest())
                .orElse(null);
        if (expected != null && withDigest(expected).isEmpty()) {
            warnOnce(expected, "The file oracle in the data folder " + fault);
        }
    }

    Optional<Model> withDigest(@Nullable String digest) {
        Held now = held;
        return now != null && now.digest().equals(digest) ? Optional.of(now.model()) : Optional.empty();
    }

    /** The model is used even if it cannot be saved. */
    void store(String digest, Model model) {
        try {
            folder.remember(model);
        } catch (StorageException failure) {
            LOG.warn(
                    "The tuner's model is in use but not saved, so a restart will fetch it again: {}",
                    failure.getMessage());
        }
        held = new Held(digest, model);
        if (digest.equals(warnedAbout)) {
            LOG.info("This node has the tuner's model again");
        }
        warnedAbout = null;
    }

    void clear() {
        held = null;
        try {
            folder.forgetModel();
        } catch (StorageException failure) {
            LOG.warn("The file of a model that is no longer installed stays: {}", failure.getMessage());
        }
    }

    void warnOnce(String digest, String cause) {
        if (!digest.equals(warnedAbout)) {
            warnedAbout = digest;
            LOG.warn(
                    "{}. This node uses the analytic oracle until another node supplies the tuner's model,"
                            + " or 'farthing tune' installs one",
                    cause);
        }
    }
}
