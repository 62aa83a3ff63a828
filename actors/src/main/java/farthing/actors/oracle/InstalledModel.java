package farthing.actors.oracle;

import farthing.actors.link.Link;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.persistence.folder.DataFolder;
import farthing.protocols.directory.Catalog;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.ModelMessage;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorRef;

/** The model that the catalog names, as far as this node has it. Any thread may call, and no call blocks. */
public final class InstalledModel {
    private final ClusterState state;
    private final ModelFile file;
    private final ActorRef<ModelActor.Command> actor;

    /** Reads the node's file. Whatever is wrong with that is only a warning. */
    public InstalledModel(Spawner spawner, ClusterState state, Link link, DataFolder folder) {
        this.state = state;
        this.file = new ModelFile(folder);
        this.actor = spawner.spawn(
                "model", Spawner.DISK, (context, timers) -> new ModelActor(context, timers, state, link, file));
        link.subscribe(ModelMessage.class, delivery -> actor.tell(new ModelActor.Heard(delivery)));
        state.afterEachChange(() -> actor.tell(new ModelActor.Changed()));
        actor.tell(new ModelActor.Changed());
    }

    /** Empty if no model is installed, or while this node lacks it. */
    public Optional<Model> current() {
        Catalog catalog = state.catalog();
        return catalog == null ? Optional.empty() : namedBy(catalog);
    }

    public Optional<Model> namedBy(Catalog catalog) {
        return file.withDigest(catalog.modelDigest());
    }

    /** Holds a model in memory until the catalog names it. The stage gives the digest to petition for. */
    public CompletionStage<String> offer(Model model) {
        CompletableFuture<String> digest = new CompletableFuture<>();
        actor.tell(new ModelActor.Offer(model, digest));
        return digest;
    }

    /** Completes once the file follows the present catalog, as far as it can without peers. */
    public CompletionStage<Void> settled() {
        CompletableFuture<Void> done = new CompletableFuture<>();
        actor.tell(new ModelActor.Settle(done));
        return done;
    }
}
