package farthing.actors.link;

import farthing.actors.wire.Wire;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.link.FaultRule;
import farthing.protocols.node.Message;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The emulated WAN and the fault rules, on everything that this process sends between nodes. */
public final class Weather implements AutoCloseable {
    private static final long MAX_DELAYED_BYTES = 256 << 20;
    private static final long ENTRY_BYTES = 256;

    private final boolean emulatesWan;
    private final boolean allowsFaults;
    private final AtomicLong delayedBytes = new AtomicLong();

    /** Pekko's scheduler rounds up to its tick, which would add about 10 ms to each direction. */
    private final ScheduledExecutorService delays = new ScheduledThreadPoolExecutor(
            1,
            task -> {
                Thread thread = new Thread(task, "farthing-wan");
                thread.setDaemon(true);
                return thread;
            },
            new ThreadPoolExecutor.DiscardPolicy());

    private volatile List<FaultRule> rules = List.of();

    public Weather(boolean emulatesWan, boolean allowsFaults) {
        this.emulatesWan = emulatesWan;
        this.allowsFaults = allowsFaults;
    }

    public boolean allowsFaults() {
        return allowsFaults;
    }

    public List<FaultRule> rules() {
        return rules;
    }

    /** Throws {@link InvalidInputException} for an unknown site or message type. */
    public void setRules(List<FaultRule> newRules, Topology topology) {
        if (!allowsFaults) {
            throw new InvalidInputException("this node was started without --allow-faults");
        }
        for (FaultRule rule : newRules) {
            Stream.of(rule.from(), rule.to())
                    .filter(site -> !site.equals(FaultRule.ANY))
                    .forEach(topology::site);
            if (rule.message() != null && !Wire.messageNames().contains(rule.message())) {
                throw new InvalidInputException("unknown message type '" + rule.message() + "'; the types are "
                        + String.join(", ", Wire.messageNames()));
            }
        }
        rules = List.copyOf(newRules);
    }

    /** Sends a message as often, and as late, as the rules say. The round trip is the topology's. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task only puts a message in a mailbox.
    void pass(String from, String to, Duration roundTrip, Message message, Consumer<byte[]> send) {
        FaultRule.Fate fate = FaultRule.fate(rules, from, to, message, ThreadLocalRandom.current());
        long delayNanos = fate.delayMillis() * 1_000_000 + (emulatesWan ? roundTrip.toNanos() / 2 : 0);
        for (int copy = 0; copy < fate.copies(); copy++) {
            byte[] bytes = Wire.encode(message);
            long cost = bytes.length + ENTRY_BYTES;
            if (delayNanos == 0) {
                send.accept(bytes);
            } else if (delayedBytes.addAndGet(cost) > MAX_DELAYED_BYTES) {
                delayedBytes.addAndGet(-cost);
            } else {
                Runnable arrive = () -> {
                    delayedBytes.addAndGet(-cost);
                    send.accept(bytes);
                };
                delays.schedule(arrive, delayNanos, TimeUnit.NANOSECONDS);
            }
        }
    }

    @Override
    public void close() {
        delays.shutdownNow();
    }
}
