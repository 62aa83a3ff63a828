package farthing.json;

import farthing.actors.node.Tuning;
import farthing.actors.provision.LaunchCommands;
import farthing.protocols.replica.UpkeepTimes;
import java.time.Duration;
import java.util.List;

/** Reads a node's config file, in JSON or HOCON. Every field is optional. */
public final class TuningJson {
    private static final long MAX_SECONDS = Duration.ofDays(3_650).toSeconds();
    private static final long MAX_BYTES = 1L << 50;

    /** Well above the longest life of a request and of a message together. */
    private static final long MIN_GRACE_SECONDS = 180;

    /** Leases are renewed three times in this span, and at most once a second. */
    private static final long MIN_LEASE_SECONDS = 3;

    private TuningJson() {}

    public static Tuning read(byte[] bytes) {
        Fields fields = Fields.of(Hocon.parse(UserText.decode(bytes)), "the config")
                .allowOnly(
                        "lostAfterSeconds",
                        "repairDelaySeconds",
                        "graceSeconds",
                        "scrubIntervalSeconds",
                        "leaseSeconds",
                        "roundTripSeconds",
                        "moveBytesPerSecond",
                        "diskReserveBytes",
                        "storageMemoryBytes",
                        "cacheNodes");
        Tuning usual = Tuning.DEFAULT;
        return new Tuning(
                seconds(fields, "lostAfterSeconds", 1, usual.lostAfter()),
                new UpkeepTimes(
                        seconds(fields, "repairDelaySeconds", 1, usual.upkeep().repairDelay()),
                        seconds(
                                fields,
                                "graceSeconds",
                                MIN_GRACE_SECONDS,
                                usual.upkeep().grace()),
                        seconds(
                                fields,
                                "scrubIntervalSeconds",
                                1,
                                usual.upkeep().scrubInterval())),
                seconds(fields, "leaseSeconds", MIN_LEASE_SECONDS, usual.lease()),
                seconds(fields, "roundTripSeconds", 1, usual.lastingRoundTrip()),
                bytes(fields, "moveBytesPerSecond", 1_000, usual.moveBytesPerSecond()),
                bytes(fields, "diskReserveBytes", 0, usual.diskReserveBytes()),
                bytes(fields, "storageMemoryBytes", 16 << 20, usual.storageMemoryBytes()),
                fields.has("cacheNodes") ? readCommands(fields.object("cacheNodes")) : null);
    }

    private static LaunchCommands readCommands(Fields fields) {
        fields.allowOnly("launch", "stop", "launchSeconds");
        return new LaunchCommands(
                command(fields, "launch"),
                fields.has("stop") ? command(fields, "stop") : List.of(),
                seconds(fields, "launchSeconds", 1, Duration.ofMinutes(5)));
    }

    private static List<String> command(Fields fields, String name) {
        List<String> words = fields.texts(name);
        if (words.isEmpty() || words.get(0).isBlank()) {
            throw fields.invalid(name, "must list a program and its arguments");
        }
        return words;
    }

    private static Duration seconds(Fields fields, String name, long min, Duration usual) {
        return fields.has(name) ? Duration.ofSeconds(fields.wholeNumber(name, min, MAX_SECONDS)) : usual;
    }

    private static long bytes(Fields fields, String name, long min, long usual) {
        return fields.has(name) ? fields.wholeNumber(name, min, MAX_BYTES) : usual;
    }
}
