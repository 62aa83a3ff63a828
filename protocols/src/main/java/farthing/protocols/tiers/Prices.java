package farthing.protocols.tiers;

import farthing.protocols.data.InvalidInputException;
import java.math.BigDecimal;
import java.util.Objects;

/** The two tiers' prices for a GB-month. They are equal on a node with one. */
public record Prices(double fast, double slow) {
    public void requireReachable(double target) {
        if (target < slow || target > fast) {
            throw new InvalidInputException(
                    fast == slow
                            ? "this node has one tier, so targetUsdPerGbMonth can only be " + plain(fast)
                                    + "; start it with a second --tier"
                            : "targetUsdPerGbMonth must be from " + plain(slow) + " to " + plain(fast)
                                    + ", the prices of this node's tiers");
        }
    }

    /** The nearest that can be met, should the prices have changed since it was set. */
    public double target(TierSettings settings) {
        return Math.max(slow, Math.min(fast, Objects.requireNonNullElse(settings.targetUsdPerGbMonth(), fast)));
    }

    public double of(long fastBytes, long slowBytes) {
        return slowBytes == 0 ? fast : (fast * fastBytes + slow * slowBytes) / (fastBytes + slowBytes);
    }

    /** Yoon's equation 2. */
    long fastBytes(TierSettings settings, long allBytes) {
        return target(settings) == fast ? allBytes : (long) (allBytes * (target(settings) - slow) / (fast - slow));
    }

    private static String plain(double price) {
        return BigDecimal.valueOf(price).stripTrailingZeros().toPlainString();
    }
}
