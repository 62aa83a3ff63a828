package farthing.http.s3;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Bounds the reads that go into one page of a listing. */
final class PageBudget {
    private static final int MAX_READS = 100;
    private static final Duration MAX_TIME = Duration.ofSeconds(5);
    private static final Duration MAX_TIME_TO_FIRST_ENTRY = Duration.ofMinutes(10);

    private final Clock clock;
    private final Instant start;
    private int reads;

    PageBudget(Clock clock) {
        this.clock = clock;
        this.start = clock.instant();
    }

    /**
     * Counts a read, and says whether the page must go out as it is.
     *
     * @param needsEntry whether it is empty and has no token, so that its client would have nothing to go on from
     */
    boolean isSpent(boolean needsEntry) {
        reads++;
        Duration taken = Duration.between(start, clock.instant());
        if (needsEntry && taken.compareTo(MAX_TIME_TO_FIRST_ENTRY) > 0) {
            throw new HttpException(ErrorCode.SLOW_DOWN, "too many deleted entries come next");
        }
        return !needsEntry && (reads >= MAX_READS || taken.compareTo(MAX_TIME) > 0);
    }
}
