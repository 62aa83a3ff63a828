package farthing.actors.manager;

import farthing.actors.runtime.PekkoConfig;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.view.GroupId;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/** Shards the managers over a site's nodes. */
public final class Managers extends ShardingMessageExtractor<ControlMessage.Reconcile, ManagerActor.Command> {
    /** Where the site's oldest member runs the singleton that hands out the shards. */
    public static final String COORDINATOR_PATH = "/system/sharding/managerCoordinator/singleton";

    private static final int SHARDS = 12;

    private Managers() {}

    public static ActorRef<ControlMessage.Reconcile> start(ActorSystem<?> system, ManagerActor.Parts parts) {
        EntityTypeKey<ManagerActor.Command> key = EntityTypeKey.create(ManagerActor.Command.class, "manager");
        return ClusterSharding.get(system)
                .init(Entity.of(key, entity -> answering(groupOf(entity.getEntityId()), parts))
                        .withRole(PekkoConfig.STORAGE_ROLE)
                        .withMessageExtractor(new Managers()));
    }

    @Override
    public String entityId(ControlMessage.Reconcile message) {
        return message.id().toString();
    }

    @Override
    public String shardId(String entityId) {
        GroupId group = groupOf(entityId);
        return Long.toString((group.bucket() * Bucket.GROUPS + group.index()) % SHARDS);
    }

    @Override
    public ManagerActor.Command unwrapMessage(ControlMessage.Reconcile message) {
        return new ManagerActor.Reconcile(message.group(), message.steward());
    }

    /** The answer does not wait for the manager's recovery, which a missing majority of voters would hold up. */
    private static Behavior<ManagerActor.Command> answering(GroupId group, ManagerActor.Parts parts) {
        return Behaviors.intercept(
                () -> new BehaviorInterceptor<ManagerActor.Command, ManagerActor.Command>(ManagerActor.Command.class) {
                    @Override
                    public Behavior<ManagerActor.Command> aroundReceive(
                            TypedActorContext<ManagerActor.Command> context,
                            ManagerActor.Command command,
                            ReceiveTarget<ManagerActor.Command> manager) {
                        if (command instanceof ManagerActor.Reconcile reconcile) {
                            parts.link().send(reconcile.steward(), new ControlMessage.Awake(group));
                        }
                        return manager.apply(context, command);
                    }
                },
                ManagerActor.create(group, parts));
    }

    private static GroupId groupOf(String entityId) {
        int dash = entityId.indexOf('-');
        return new GroupId(Long.parseLong(entityId.substring(0, dash)), Integer.parseInt(entityId.substring(dash + 1)));
    }
}
