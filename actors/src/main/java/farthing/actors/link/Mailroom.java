package farthing.actors.link;

import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Hands each arriving message to the actors that have asked for its type. */
final class Mailroom {
    private record Subscription<M extends Message>(Class<M> type, Backlog backlog, Consumer<Delivery<M>> mailbox) {
        void offer(NodeId from, Message message, int bytes) {
            if (backlog.admit(bytes)) {
                mailbox.accept(new Delivery<>(from, type.cast(message), backlog, bytes));
            }
        }
    }

    private final List<Subscription<?>> subscriptions = new CopyOnWriteArrayList<>();

    /** Worked out once for each class, since a failed test for an interface is slow. */
    private volatile Map<Class<?>, List<Subscription<?>>> byClass = new ConcurrentHashMap<>();

    <M extends Message> void subscribe(Class<M> type, Consumer<Delivery<M>> mailbox) {
        subscriptions.add(new Subscription<>(type, new Backlog(), mailbox));
        byClass = new ConcurrentHashMap<>();
    }

    void deliver(NodeId from, Message message, int bytes) {
        for (Subscription<?> subscription : byClass.computeIfAbsent(message.getClass(), this::subscribedTo)) {
            subscription.offer(from, message, bytes);
        }
    }

    private List<Subscription<?>> subscribedTo(Class<?> type) {
        return subscriptions.stream()
                .filter(subscription -> subscription.type().isAssignableFrom(type))
                .toList();
    }
}
