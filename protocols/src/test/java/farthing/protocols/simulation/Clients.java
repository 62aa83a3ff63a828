package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import java.util.List;

/** Concurrent clients, each making one random request after another at any node that will take it. */
final class Clients {
    /** After this long a client leaves its request running and makes the next. */
    private static final int PATIENCE_MILLIS = 700;

    private final Cluster cluster;
    private final Scenario scenario;
    private final Dice dice;
    private final Calls calls;
    private int remaining;
    private int active;

    Clients(Cluster cluster, Calls calls) {
        this.cluster = cluster;
        this.scenario = cluster.scenario;
        this.dice = cluster.dice;
        this.calls = calls;
    }

    void start(int requests) {
        remaining = requests;
        active = scenario.clients();
        for (int client = 0; client < scenario.clients(); client++) {
            think();
        }
    }

    boolean areDone() {
        return active == 0;
    }

    private void think() {
        cluster.scheduler.after(dice.between(0, dice.oneIn(2) ? 2 : 4 * scenario.maxLatencyMillis()), this::request);
    }

    private void request() {
        Host host = dice.pick(cluster.hosts);
        if (remaining == 0) {
            active--;
        } else if (!host.isAwake()) {
            think();
        } else {
            remaining--;
            Runnable next = new Once(this::think);
            cluster.scheduler.after(PATIENCE_MILLIS, next);
            host.whenAwake(() -> call(host.process(), next));
        }
    }

    private void call(NodeProcess at, Runnable then) {
        Key key = dice.pick(scenario.keys());
        int roll = dice.between(0, 99);
        if (roll < scenario.deletePercent()) {
            calls.delete(at, key, then);
        } else if (roll < 45) {
            calls.put(at, key, then);
        } else if (roll < 80) {
            calls.get(at, key, then);
        } else if (roll < 90) {
            calls.head(at, key, then);
        } else {
            Key prefix = dice.oneIn(3) ? Key.of("q/") : Key.EMPTY;
            calls.list(at, prefix, dice.oneIn(3) ? key : Key.EMPTY, dice.pick(List.of(1, 2, 5, 1_000)), then);
        }
    }

    private static final class Once implements Runnable {
        private final Runnable action;
        private boolean done;

        Once(Runnable action) {
            this.action = action;
        }

        @Override
        public void run() {
            if (!done) {
                done = true;
                action.run();
            }
        }
    }
}
