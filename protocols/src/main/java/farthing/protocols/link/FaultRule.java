package farthing.protocols.link;

import farthing.protocols.node.Message;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Disturbs the messages that one site sends another.
 *
 * @param from a site, or {@link #ANY}
 * @param to a site, or {@link #ANY}
 * @param drop the chance that a message is lost
 * @param duplicate the chance that it arrives twice
 * @param message limits the rule to one type of message
 */
public record FaultRule(
        String from,
        String to,
        double drop,
        double duplicate,
        long delayMillis,
        @Nullable String message) {
    public static final String ANY = "*";
    public static final int MAX_RULES = 256;

    /** No message may live anywhere near as long as the grace period of tombstones. */
    public static final long MAX_DELAY_MILLIS = 30_000;

    /**
     * What becomes of one message.
     *
     * @param copies how many arrive: 0, 1 or 2
     */
    public record Fate(int copies, long delayMillis) {}

    /** Every rule that matches applies: chances compound and delays add up. */
    public static Fate fate(List<FaultRule> rules, String from, String to, Message message, RandomGenerator random) {
        int copies = 1;
        long delay = 0;
        for (FaultRule rule : rules) {
            if (rule.matches(from, to, message)) {
                if (random.nextDouble() < rule.drop) {
                    return new Fate(0, 0);
                }
                copies = random.nextDouble() < rule.duplicate ? 2 : copies;
                delay += rule.delayMillis;
            }
        }
        return new Fate(copies, Math.min(delay, MAX_DELAY_MILLIS));
    }

    private boolean matches(String sender, String recipient, Message sent) {
        return (from.equals(ANY) || from.equals(sender))
                && (to.equals(ANY) || to.equals(recipient))
                && (message == null || message.equals(sent.typeName()));
    }
}
