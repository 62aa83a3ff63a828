package farthing.actors.link;

import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Hands each arriving message to the actors that have asked for its type. */
final class Mailroom {
    private record Subscription<M extends Message>(Class<M> type, Backlog backlog, Consumer<Delivery<M>> mailbox) {
        void offer(NodeId from, Message message, int bytes) {
            if (type.isInstance(message) && backlog.admit(bytes)) {
                mailbox.accept(new Delivery<>(from, type.cast(message), backlog, bytes));
            }
        }
    }

    private final List<Subscription<?>> subscriptions = new CopyOnWriteArrayList<>();

    <M extends Message> void subscribe(Class<M> type, Consumer<Delivery<M>> mailbox) {
        subscriptions.add(new Subscription<>(type, new Backlog(), mailbox));
    }

    void deliver(NodeId from, Message message, int bytes) {
        for (Subscription<?> subscription : subscriptions) {
            subscription.offer(from, message, bytes);
        }
    }
}
