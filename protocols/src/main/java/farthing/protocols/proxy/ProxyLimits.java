package farthing.protocols.proxy;

import java.time.Duration;

/**
 * Bounds on a proxy's work.
 *
 * @param deadline how long an operation may take
 * @param operations client operations in progress
 * @param writeBytes bytes of clients' values in progress
 * @param sweepPageKeys keys that a move lists at a time
 * @param sweepBytesPerSecond value bytes that all moves run from this node may copy
 */
public record ProxyLimits(
        Duration deadline, int operations, long writeBytes, int sweepPageKeys, long sweepBytesPerSecond) {}
