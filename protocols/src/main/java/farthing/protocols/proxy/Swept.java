package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import org.jspecify.annotations.Nullable;

/**
 * One page of a move that now stands in the new layout.
 *
 * @param resumeAfter where to go on, or null at the end
 * @param storedKeys about how many keys the group has
 */
public record Swept(@Nullable Key resumeAfter, int keys, long storedKeys) {}
