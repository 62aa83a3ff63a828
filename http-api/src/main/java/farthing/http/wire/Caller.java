package farthing.http.wire;

/**
 * How a client is connected.
 *
 * @param tls whether the connection is encrypted
 * @param loopback whether it comes from a loopback address
 */
public record Caller(boolean tls, boolean loopback) {}
