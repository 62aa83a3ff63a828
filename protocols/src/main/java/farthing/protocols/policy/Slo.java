package farthing.protocols.policy;

import org.jspecify.annotations.Nullable;

/** Latency targets in milliseconds: at each client site, and as a mean over all requests. */
public record Slo(
        @Nullable Double getMs,
        @Nullable Double putMs,
        @Nullable Double getMeanMs,
        @Nullable Double putMeanMs) {
    public static final Slo NONE = new Slo(null, null, null, null);
}
