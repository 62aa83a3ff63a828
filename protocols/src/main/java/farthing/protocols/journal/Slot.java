package farthing.protocols.journal;

import org.jspecify.annotations.Nullable;

/** What one voter holds for one sequence number: it accepts no ballot below {@code promised}. */
public record Slot(long sequence, Ballot promised, @Nullable Vote vote) {}
