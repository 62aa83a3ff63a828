package farthing.protocols.policy;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the owner of an eventual bucket says of its copies.
 *
 * @param extraReplicas the chance of a copy at each other site; null where it is left to the store
 * @param idleSeconds for which a copy that is not needed for durability may go unread
 */
public record EventualSettings(
        List<Attribute> attributes,
        @Nullable Double extraReplicas,
        @Nullable Double budgetUsdPerMonth,
        long idleSeconds) {
    /** About when storing a copy has cost as much as fetching it again. */
    public static final long DEFAULT_IDLE_SECONDS = Duration.ofDays(30).toSeconds();

    public EventualSettings {
        attributes = List.copyOf(attributes);
    }

    /**
     * A value is popular at a site that has read objects with it {@code threshold} times within the window.
     *
     * @param name of the user metadata, in lower case and without its prefix
     */
    public record Attribute(String name, int windowSeconds, int threshold) {
        public static Attribute usual(String name) {
            return new Attribute(name, (int) Duration.ofDays(1).toSeconds(), 3);
        }

        public long windowMillis() {
            return windowSeconds * 1_000L;
        }
    }
}
