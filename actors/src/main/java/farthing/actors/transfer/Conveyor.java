package farthing.actors.transfer;

import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.ClusterState;
import farthing.protocols.directory.Bucket;
import farthing.protocols.node.Peers;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.upload.Task;
import farthing.protocols.upload.Uploads;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;

/** What all of a node's transfers work with. */
record Conveyor(
        ActorSystem<?> system, ActorRef<ProxyActor.Command> proxy, Peers peers, Capacity capacity, ClusterState state) {

    <T> CompletionStage<Outcome<T>> ask(Bucket bucket, Manner manner, Function<Uploads, Task<T>> work) {
        return ProxyActor.ask(proxy, result -> new ProxyActor.OnUploads<>(bucket, manner, work, result));
    }
}
