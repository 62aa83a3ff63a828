package farthing.actors.journal;

import farthing.actors.link.Link;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalClient;
import farthing.protocols.journal.JournalMessage;
import farthing.protocols.journal.JournalResult;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;

/** A node's access to the replicated journal, from any thread. Each stage completes within the journal's deadline. */
public final class Journal {
    private final ActorRef<JournalActor.Command> actor;

    /** The callback hears of every newer set of voters that the journal's answers reveal. */
    public Journal(Spawner spawner, ClusterState state, Link link, Consumer<Voters> onVoters) {
        ActorRef<JournalActor.Command> started =
                spawner.spawn("journal", (context, timers) -> new JournalActor(context, timers, state, link, onVoters));
        link.subscribe(JournalMessage.ToClient.class, delivery -> started.tell(new JournalActor.Received(delivery)));
        state.afterEachChange(() -> started.tell(new JournalActor.ClusterChanged()));
        actor = started;
    }

    /** One of the client's operations, with its arguments filled in. */
    interface Use<R> {
        void start(JournalClient client, long now, Consumer<R> callback);
    }

    public CompletionStage<JournalResult.OfAppend> append(String stream, long sequence, Bytes bytes) {
        return run((client, now, callback) -> client.append(stream, sequence, bytes, now, callback));
    }

    public CompletionStage<JournalResult.OfRead> readAfter(String stream, long after) {
        return run((client, now, callback) -> client.readAfter(stream, after, now, callback));
    }

    public CompletionStage<JournalResult.OfSnapshot> saveSnapshot(String stream, long sequence, Bytes bytes) {
        return run((client, now, callback) -> client.saveSnapshot(stream, sequence, bytes, now, callback));
    }

    public CompletionStage<JournalResult.OfReplace> replaceVoters(List<NodeId> next) {
        return run((client, now, callback) -> client.replaceVoters(next, now, callback));
    }

    public CompletionStage<JournalResult.OfConfirm> confirmVoters() {
        return run(JournalClient::confirmVoters);
    }

    private <R> CompletionStage<R> run(Use<R> use) {
        CompletableFuture<R> result = new CompletableFuture<>();
        actor.tell(new JournalActor.Start<>(use, result));
        return result;
    }
}
