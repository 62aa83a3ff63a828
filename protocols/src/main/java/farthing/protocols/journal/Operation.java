package farthing.protocols.journal;

import farthing.protocols.journal.JournalMessage.ClientRequest;
import farthing.protocols.journal.JournalMessage.ToClient;
import farthing.protocols.journal.JournalResult.Unavailable;
import farthing.protocols.node.NodeId;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One call of a client: a series of requests, one at a time, each repeated until it is answered or time is up. */
abstract class Operation<R extends JournalResult> {
    /** Takes each node's first reply to a request. */
    interface ReplyHandler {
        void handle(ToClient reply, long nowMillis);
    }

    final ClientState client;

    private final Consumer<R> callback;
    private final long deadlineMillis;
    private @Nullable Exchange exchange;
    private @Nullable Alarm alarm;

    Operation(ClientState client, long nowMillis, Consumer<R> callback) {
        this.client = client;
        this.callback = callback;
        this.deadlineMillis = nowMillis + JournalClient.DEADLINE_MILLIS;
    }

    /** Starts, or starts again with newer voters. */
    abstract void begin(long nowMillis);

    /** The result of an operation that could not start or ran out of time. */
    abstract R unavailable(Unavailable unavailable);

    final void restart(long nowMillis) {
        if (client.operations.contains(this)) {
            abandonRequest();
            begin(nowMillis);
        }
    }

    final void askVoters(Function<Ticket, ClientRequest> request, ReplyHandler handler, long nowMillis) {
        ask(client.voters(), request, handler, nowMillis);
    }

    final void askMajority(
            Voters asked, Function<Ticket, ClientRequest> request, LongConsumer onAcknowledged, long nowMillis) {
        ReplyHandler handler = (reply, replyMillis) -> {
            if (asked.nodes().size() - silentNodes().size() >= asked.majority()) {
                onAcknowledged.accept(replyMillis);
            }
        };
        ask(asked, request, handler, nowMillis);
    }

    /** The nodes that have not answered the present request. */
    final List<NodeId> silentNodes() {
        return exchange == null ? List.of() : List.copyOf(exchange.silent());
    }

    /** Runs the action at that time, unless an alarm is set already or the present request ends first. */
    final void setAlarm(long dueMillis, LongConsumer action) {
        if (alarm == null) {
            alarm = new Alarm(dueMillis, action);
        }
    }

    final void abandonRequest() {
        if (exchange != null) {
            client.awaiting.remove(exchange.request().ticket());
        }
        exchange = null;
        alarm = null;
    }

    final void finish(R result) {
        abandonRequest();
        client.operations.remove(this);
        callback.accept(result);
    }

    final void receive(NodeId from, ToClient reply, long nowMillis) {
        if (exchange != null && exchange.silent().remove(from)) {
            exchange.handler().handle(reply, nowMillis);
        }
    }

    final void tick(long nowMillis) {
        if (!client.operations.contains(this)) {
            return;
        }
        if (nowMillis >= deadlineMillis) {
            finish(unavailable(new Unavailable(timeoutReason())));
        } else if (alarm != null && nowMillis >= alarm.dueMillis()) {
            LongConsumer action = alarm.action();
            alarm = null;
            action.accept(nowMillis);
        } else if (exchange != null && exchange.timer().fire(nowMillis)) {
            send(exchange);
        }
    }

    private void ask(Voters asked, Function<Ticket, ClientRequest> request, ReplyHandler handler, long nowMillis) {
        abandonRequest();
        Ticket ticket = client.newTicket();
        exchange = new Exchange(
                request.apply(ticket), new LinkedHashSet<>(asked.nodes()), handler, new ResendTimer(nowMillis));
        client.awaiting.put(ticket, this);
        send(exchange);
    }

    private void send(Exchange unanswered) {
        unanswered.silent().forEach(node -> client.effects.send(node, unanswered.request()));
    }

    private String timeoutReason() {
        List<NodeId> silent = silentNodes();
        return "the journal reached no decision in " + JournalClient.DEADLINE_MILLIS + " ms: "
                + (silent.isEmpty() ? "other clients contend for the slot" : "no answer from nodes " + silent);
    }

    private record Exchange(ClientRequest request, Set<NodeId> silent, ReplyHandler handler, ResendTimer timer) {}

    private record Alarm(long dueMillis, LongConsumer action) {}
}
