package farthing.protocols.upload;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Failure;
import farthing.protocols.register.ObjectInfo;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An upload's write-once slot: Paxos over the bucket's own registers, after Gafni and Lamport's "Disk Paxos". It is
 * as available as the bucket, moves with it, and leaves nothing behind. A proposer writes a record under its ballot,
 * then lists the others; of two proposers at least one sees the other.
 */
final class VerdictSlot {
    private static final int MAX_ATTEMPTS = 6;
    private static final int ROUND_DIGITS = 8;
    private static final long MIN_BACKOFF_MILLIS = 40;

    /**
     * What was decided.
     *
     * @param withdrawn whether the collector has forbidden sending the manifest
     */
    record Decision(Verdict verdict, boolean withdrawn) {}

    /** The ballots that a listing has shown, each as the text that it sorts by. */
    private static final class Ballots {
        String highest = "";

        @Nullable
        Key highestAccept;

        boolean withdrawn;

        /** The records come in order, and so do the ballots of each kind. */
        void add(Key record) {
            String name = Space.suffixOf(record);
            withdrawn |= name.equals(Upload.WITHDRAWN);
            highestAccept = name.startsWith(Upload.ACCEPT) ? record : highestAccept;
            if (name.startsWith(Upload.ACCEPT) || name.startsWith(Upload.PROMISE)) {
                String ballot = name.substring(name.indexOf('-') + 1);
                highest = ballot.compareTo(highest) > 0 ? ballot : highest;
            }
        }
    }

    private final BucketRegisters registers;
    private final Surroundings surroundings;
    private final Upload upload;
    private final @Nullable Verdict proposal;
    private boolean proposed;
    private int attempts;
    private long attemptBegan;

    /** Without a proposal, it only finishes what another has begun. */
    VerdictSlot(BucketRegisters registers, Surroundings surroundings, Upload upload, @Nullable Verdict proposal) {
        this.registers = registers;
        this.surroundings = surroundings;
        this.upload = upload;
        this.proposal = proposal;
    }

    /** Fails with {@link Failure#NO_UPLOAD} once the upload is over. */
    Task<Decision> decide() {
        return promise(1);
    }

    /** The one writer of a plain PUT owns round zero, and no lower ballot can have accepted anything. */
    Task<Decision> decideAsOwner() {
        return accept(ballot(0), requireNonNull(proposal));
    }

    /** Renews a decision that is known already, without adding a ballot. */
    Task<Decision> recall(Verdict decided) {
        return listBallots().then(seen -> ifStillOpen(Task.done(new Decision(decided, seen.withdrawn))));
    }

    /** Whether the proposal has left this node, so that another may yet carry it through. */
    boolean hasProposed() {
        return proposed;
    }

    private Task<Decision> promise(int round) {
        attemptBegan = surroundings.now();
        String ballot = ballot(round);
        return registers
                .create(upload.work(Upload.PROMISE + ballot), Upload.blank(""), Bytes.EMPTY)
                .then(written -> unlessOutbid(ballot, seen -> {
                    if (seen.highestAccept == null) {
                        return proposal == null ? Task.failed(Failure.NO_UPLOAD) : accept(ballot, proposal);
                    }
                    return registers
                            .get(seen.highestAccept)
                            .then(found -> found.value() == null
                                    ? Task.failed(Failure.NO_UPLOAD)
                                    : accept(ballot, Verdict.decode(upload.id(), found.value())));
                }));
    }

    private Task<Decision> accept(String ballot, Verdict verdict) {
        proposed |= verdict.equals(proposal);
        Bytes value = verdict.encode();
        return registers
                .create(upload.work(Upload.ACCEPT + ballot), ObjectInfo.of(value, "", 0, Map.of()), value)
                .then(written ->
                        unlessOutbid(ballot, seen -> ifStillOpen(Task.done(new Decision(verdict, seen.withdrawn)))));
    }

    /** Ballots are collected only after the intent, so while that stands the listings before it have missed none. */
    private <T> Task<T> ifStillOpen(Task<T> next) {
        return registers
                .head(upload.intent())
                .then(intent -> intent.version().isTombstone() ? Task.failed(Failure.NO_UPLOAD) : next);
    }

    private Task<Decision> unlessOutbid(String ballot, Function<Ballots, Task<Decision>> next) {
        return listBallots().then(seen -> {
            if (seen.highest.compareTo(ballot) <= 0) {
                return next.apply(seen);
            }
            if (++attempts == MAX_ATTEMPTS) {
                return Task.failed(Failure.BUSY);
            }
            // The pause lets a rival finish; after an earlier proposer that has died it is a small loss.
            long taken = attempts == 1 && ballot.startsWith(digits(0)) ? 0 : surroundings.now() - attemptBegan;
            int round = HexFormat.fromHexDigits(seen.highest, 0, ROUND_DIGITS) + 1;
            return ifStillOpen(surroundings.pause(Math.max(MIN_BACKOFF_MILLIS, taken) * 2 * attempts))
                    .then(paused -> promise(round));
        });
    }

    private Task<Ballots> listBallots() {
        Ballots seen = new Ballots();
        return registers
                .scan(upload.work(""), Key.EMPTY, page -> {
                    page.keySet().forEach(seen::add);
                    return Task.done(true);
                })
                .map(whole -> seen);
    }

    private String ballot(int round) {
        return digits(round) + surroundings.uniqueName();
    }

    private static String digits(int round) {
        return HexFormat.of().toHexDigits(round);
    }
}
