package farthing.cli;

import farthing.bench.Load;
import farthing.json.Json;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code bench} that describe the load. */
final class LoadOptions {
    private static final int DEFAULT_CLIENTS = 16;
    private static final int DEFAULT_CONNECTIONS = 256;
    private static final int MAX_THREADS = 4096;
    private static final int MAX_KEYS = 100_000_000;
    private static final double MAX_RATE = 1e6;
    private static final double MAX_SECONDS = 30 * 86_400;
    private static final long MAX_OBJECT_BYTES = 5L << 30;
    private static final Pattern SIZE = Pattern.compile("([0-9]{1,12}(?:\\.[0-9]{1,9})?) ?(?:([kmg])(i?))?b?");

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Open loop: send N requests a second over all endpoints, whatever the answers do.")
    private @Nullable Double rate;

    @Option(
            names = "--clients",
            paramLabel = "N",
            description =
                    "Closed loop: N clients over all endpoints, each waiting for its answer. Default without --rate: "
                            + DEFAULT_CLIENTS + ".")
    private @Nullable Integer clients;

    @Option(
            names = "--connections",
            paramLabel = "N",
            description = "With --rate, the most connections to each endpoint. Default: " + DEFAULT_CONNECTIONS
                    + ", within " + MAX_THREADS + " in all.")
    private @Nullable Integer connections;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "How long to measure. Default: 30.")
    private double duration = 30;

    @Option(names = "--warm-up", paramLabel = "SECONDS", description = "How long to send before that. Default: 5.")
    private double warmUp = 5;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "When to give up on a request. Default: 15.")
    private double timeout = 15;

    @Option(names = "--keys", paramLabel = "N", description = "How many keys to use. Default: ${DEFAULT-VALUE}.")
    private int keys = 1000;

    @Option(
            names = "--distribution",
            paramLabel = "NAME",
            description = "How keys are picked: uniform, zipf or latest. Default: ${DEFAULT-VALUE}.")
    private String distribution = "uniform";

    @Option(
            names = "--skew",
            paramLabel = "EXPONENT",
            description = "The exponent of zipf and latest. Default: ${DEFAULT-VALUE}.")
    private double skew = 0.99;

    @Option(
            names = "--read-ratio",
            paramLabel = "SHARE",
            description = "The share of GETs, from 0 to 1; the rest are PUTs. Default: ${DEFAULT-VALUE}.")
    private double readRatio = 0.9;

    @Option(
            names = "--size",
            paramLabel = "BYTES",
            description = "The size of an object, such as 512, 10kB or 1MiB. Default: ${DEFAULT-VALUE}.")
    private String size = "1kB";

    @Option(names = "--no-preload", description = "Do not write every key first.")
    private boolean noPreload;

    @Option(names = "--keep", description = "Do not delete the run's objects at the end.")
    private boolean keep;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Picks the operations, keys and values. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    Load toLoad(String bucket, int endpoints) {
        return new Load(
                bucket,
                loop(endpoints),
                (int) within("--keys", keys, 1, MAX_KEYS),
                distribution(),
                within("--skew", skew, 0.01, 10),
                within("--read-ratio", readRatio, 0, 1),
                bytes("--size", size, MAX_OBJECT_BYTES),
                !noPreload,
                keep,
                seconds("--warm-up", warmUp, 0),
                seconds("--duration", duration, 0.01),
                seconds("--timeout", timeout, 0.01),
                seed);
    }

    private Load.Loop loop(int endpoints) {
        if (rate != null && clients != null) {
            throw new CommandException("give --rate for an open loop or --clients for a closed one, not both");
        }
        if (rate != null) {
            int most = Math.max(1, MAX_THREADS / endpoints);
            int wanted = connections == null ? Math.min(DEFAULT_CONNECTIONS, most) : connections;
            return new Load.Open(
                    within("--rate", rate, 0.01, MAX_RATE), (int) within("--connections", wanted, 1, most));
        }
        if (connections != null) {
            throw new CommandException("--connections goes with --rate; in a closed loop each client has one");
        }
        int wanted = clients == null ? Math.max(DEFAULT_CLIENTS, endpoints) : clients;
        return new Load.Closed((int) within("--clients", wanted, endpoints, MAX_THREADS));
    }

    private Load.Distribution distribution() {
        return Stream.of(Load.Distribution.values())
                .filter(known -> known.name().equalsIgnoreCase(distribution))
                .findFirst()
                .orElseThrow(() -> new CommandException(
                        "--distribution must be uniform, zipf or latest, but is '" + distribution + "'"));
    }

    static long bytes(String flag, String size, long most) {
        Matcher parts = SIZE.matcher(size.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new CommandException(flag + " must be like 512, 10kB or 1MiB, but is '" + size + "'");
        }
        double unit = parts.group(2) == null
                ? 1
                : Math.pow(parts.group(3).isEmpty() ? 1000 : 1024, "kmg".indexOf(parts.group(2)) + 1);
        return Math.round(
                within(flag, Double.parseDouble(parts.group(1)) * unit, Load.MIN_OBJECT_BYTES, (double) most));
    }

    static Duration seconds(String flag, double value, double least) {
        return Duration.ofNanos(Math.round(within(flag, value, least, MAX_SECONDS) * 1e9));
    }

    static double within(String flag, double value, double least, double most) {
        if (value >= least && value <= most) {
            return value;
        }
        throw new CommandException(flag + " must be from " + Json.number(least).asText() + " to "
                + Json.number(most).asText() + ", but is " + Json.number(value).asText());
    }
}
