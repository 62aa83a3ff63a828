package farthing.protocols.replica;

import java.time.Duration;

/**
 * The pace of a replica's background work.
 *
 * @param repairDelay how long a write may stay incomplete before it is repaired
 * @param grace how long tombstones and orphans are kept; far longer than any request or message lives
 * @param scrubInterval the pause between two passes over all records
 */
public record UpkeepTimes(Duration repairDelay, Duration grace, Duration scrubInterval) {}
