package farthing.protocols.simulation;

import farthing.protocols.node.Message;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import java.util.Arrays;

/** Carries messages between hosts, and from a host to itself. */
final class Network {
    private record Delivery(Host from, Message message) {}

    private final Cluster cluster;
    private final Dice dice;
    private final int[][] latencyMillis;
    private final int[][] slowdownMillis;
    private final int[][] cuts;
    private final long[][] lastDelivered;
    private long sent;

    Network(Cluster cluster) {
        this.cluster = cluster;
        this.dice = cluster.dice;
        int size = cluster.hosts.size();
        latencyMillis = new int[size][size];
        slowdownMillis = new int[size][size];
        cuts = new int[size][size];
        lastDelivered = new long[size][size];
        for (int from = 0; from < size; from++) {
            for (int to = 0; to < from; to++) {
                boolean sameSite = cluster.hosts.get(from).site.equals(cluster.hosts.get(to).site);
                latencyMillis[from][to] = sameSite ? 1 : dice.between(2, cluster.scenario.maxLatencyMillis());
                latencyMillis[to][from] = latencyMillis[from][to];
            }
        }
    }

    int latencyMillis(Host from, Host to) {
        return latencyMillis[from.index][to.index];
    }

    /** Cuts one direction of a link for a while, or until the storm ends. */
    void cut(Host from, Host to, long millis) {
        cuts[from.index][to.index]++;
        cluster.scheduler.after(millis, () -> cuts[from.index][to.index]--);
    }

    /** Slows some links and restores the rest, so that a phase stays half done for as long as others take. */
    void redrawSlowLinks() {
        int rarity = dice.between(2, 5);
        for (int[] links : slowdownMillis) {
            Arrays.setAll(links, link -> dice.oneIn(rarity) ? dice.between(50, 600) : 0);
        }
    }

    boolean isCut(Host from, Host to) {
        return cluster.storm && cuts[from.index][to.index] > 0;
    }

    void send(Host from, Host to, Message message) {
        int rarity = cluster.scenario.rarity();
        if (isCut(from, to) || cluster.strikes(Fault.LOSS, rarity)) {
            return;
        }
        do {
            int latency = latencyMillis(from, to) + (cluster.storm ? slowdownMillis[from.index][to.index] : 0);
            int delay = cluster.strikes(Fault.DELAY, rarity)
                    ? latency + dice.between(0, dice.oneIn(4) ? Scenario.MAX_MESSAGE_LIFE_MILLIS : 300)
                    : latency + dice.between(0, 2 + latency / 4);
            deliver(from, to, mayGarble(message), delay);
        } while (cluster.strikes(Fault.DUPLICATION, rarity));
    }

    private void deliver(Host from, Host to, Message message, int delayMillis) {
        long expiry = cluster.scheduler.now() + Scenario.MAX_MESSAGE_LIFE_MILLIS;
        long number = ++sent;
        // A message can outlive the process that it was meant for, and reach the next.
        cluster.scheduler.after(
                delayMillis,
                () -> to.whenAwake(() -> {
                    if (cluster.scheduler.now() > expiry) {
                        return;
                    }
                    if (number < lastDelivered[from.index][to.index]) {
                        cluster.coverage.reach(Milestone.REORDERING);
                    }
                    lastDelivered[from.index][to.index] = number;
                    cluster.log(message.typeName(), to, new Delivery(from, message));
                    to.process().receive(from.id, message);
                }));
    }

    private Message mayGarble(Message message) {
        if (message instanceof Request request) {
            Command command = request.command();
            if (command instanceof Command.Store store) {
                command = new Command.Store(store.key(), store.version(), mayGarble(store.payload()));
            } else if (command instanceof Command.Pin pin) {
                command = new Command.Pin(pin.key(), pin.version(), mayGarble(pin.payload()), pin.fromStore());
            } else if (command instanceof Command.Share share) {
                command = new Command.Share(
                        share.key(),
                        share.version(),
                        share.holders(),
                        mayGarble(share.payload()),
                        share.fromStore(),
                        share.idleMillis());
            } else if (command instanceof Command.Prewrite prewrite) {
                command = new Command.Prewrite(prewrite.key(), prewrite.version(), mayGarble(prewrite.payload()));
            }
            return new Request(request.id(), request.store(), request.epoch(), request.view(), command);
        }
        if (message instanceof Reply reply) {
            Answer answer = reply.answer();
            if (answer instanceof Answer.Held held) {
                answer = new Answer.Held(held.version(), held.marks(), held.hasPayload(), mayGarble(held.payload()));
            } else if (answer instanceof Answer.Copy copy) {
                answer = new Answer.Copy(
                        copy.version(), copy.marks(), copy.hold(), copy.hasRoom(), mayGarble(copy.payload()));
            } else if (answer instanceof Answer.Fetched fetched) {
                answer = new Answer.Fetched(mayGarble(fetched.payload()));
            }
            return new Reply(reply.id(), reply.group(), answer);
        }
        return message;
    }

    private Payload mayGarble(Payload payload) {
        return payload != null && cluster.strikes(Fault.CORRUPT_MESSAGE, cluster.scenario.rarity())
                ? MemoryStorage.garbled(payload)
                : payload;
    }
}
