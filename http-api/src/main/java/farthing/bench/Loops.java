package farthing.bench;

import farthing.protocols.history.Operation.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Sends the mix of requests for a time, in an open or a closed loop. */
final class Loops {
    private static final int MAX_WAITING_REQUESTS = 500_000;
    private static final long MAX_PAUSE_NANOS = Duration.ofMillis(100).toNanos();
    private static final Result NOT_SENT =
            new Result.Failed("not sent", "no connection came free within --timeout", Outcome.FAILED);

    private final Load load;
    private final List<Endpoint> endpoints;
    private final List<Client> clients;
    private final Keyspace keyspace;
    private final BooleanSupplier stopped;
    private final SplittableRandom seeds;
    private final AtomicLong writes = new AtomicLong();

    /** There is one client for each endpoint. */
    Loops(Load load, List<Endpoint> endpoints, List<Client> clients, Keyspace keyspace, BooleanSupplier stopped) {
        this.load = load;
        this.endpoints = endpoints;
        this.clients = clients;
        this.keyspace = keyspace;
        this.stopped = stopped;
        this.seeds = new SplittableRandom(load.seed());
    }

    /** Returns, once every request has ended, for how long requests were being sent. */
    Duration run(Duration duration, Tally tally) throws InterruptedException {
        return load.loop() instanceof Load.Open open
                ? open(open, duration, tally)
                : closed((Load.Closed) load.loop(), duration, tally);
    }

    /** Each endpoint has its own queue, so that a stalled site delays no other. */
    private Duration open(Load.Open loop, Duration duration, Tally tally) throws InterruptedException {
        List<Crew> crews =
                clients.stream().map(client -> new Crew(loop.connections())).toList();
        List<Mix> mixes = clients.stream().map(client -> newMix()).toList();
        Shares shares = new Shares(endpoints);
        long requests = Math.max(1, Math.round(duration.toNanos() / 1e9 * loop.requestsPerSecond()));
        double gapNanos = 1e9 / loop.requestsPerSecond();
        AtomicLong lastSent = new AtomicLong();
        long start = System.nanoTime();
        long turn = 0;
        for (; turn < requests; turn++) {
            long due = start + (long) (turn * gapNanos);
            int index = shares.next();
            Crew crew = crews.get(index);
            // A generator that is itself too slow for the rate must end too.
            if (!awaitTurn(due)
                    || crew.hasCrashed()
                    || System.nanoTime() - start > duration.plus(load.timeout()).toNanos()) {
                break;
            }
            Client client = clients.get(index);
            Call call = mixes.get(index).next();
            if (crew.waiting() >= MAX_WAITING_REQUESTS / crews.size()) {
                tally.add(client.site(), call.kind(), NOT_SENT, load.timeout().toNanos(), 0);
                continue;
            }
            crew.submit(() -> {
                long now = System.nanoTime();
                if (now - due > load.timeout().toNanos()) {
                    tally.add(client.site(), call.kind(), NOT_SENT, now - due, 0);
                } else if (!stopped.getAsBoolean()) {
                    lastSent.accumulateAndGet(now - start, Math::max);
                    Result result = keyspace.send(client, call);
                    tally.add(client.site(), call.kind(), result, now - due, System.nanoTime() - due);
                }
            });
        }
        for (Crew crew : crews) {
            crew.finish();
        }
        return Duration.ofNanos(Math.max((long) (turn * gapNanos), lastSent.get()));
    }

    private boolean awaitTurn(long due) {
        while (!stopped.getAsBoolean() && due - System.nanoTime() > 0) {
            LockSupport.parkNanos(Math.min(due - System.nanoTime(), MAX_PAUSE_NANOS));
        }
        return !stopped.getAsBoolean();
    }

    private Duration closed(Load.Closed loop, Duration duration, Tally tally) throws InterruptedException {
        Crew crew = new Crew(loop.clients());
        Shares shares = new Shares(endpoints);
        long start = System.nanoTime();
        for (int number = 0; number < loop.clients(); number++) {
            Client client = clients.get(shares.next());
            Mix mix = newMix();
            crew.submit(() -> {
                do {
                    sendAndPace(client, mix.next(), tally);
                } while (System.nanoTime() - start < duration.toNanos()
                        && !stopped.getAsBoolean()
                        && !crew.hasCrashed());
            });
        }
        crew.finish();
        return Duration.ofNanos(Math.min(System.nanoTime() - start, duration.toNanos()));
    }

    private void sendAndPace(Client client, Call call, Tally tally) {
        long sent = System.nanoTime();
        Result result = keyspace.send(client, call);
        tally.add(client.site(), call.kind(), result, 0, System.nanoTime() - sent);
        // Against a dead node the client would spin, and take the processor from the others.
        if (result instanceof Result.Failed failed && failed.kind().equals(Result.Failed.NO_CONNECTION)) {
            LockSupport.parkNanos(MAX_PAUSE_NANOS);
        }
    }

    private Mix newMix() {
        return new Mix(load, seeds.split(), writes);
    }
}
