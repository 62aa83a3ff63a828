package farthing.protocols.journal;

import farthing.protocols.data.Bytes;

/** A candidate for a slot. The writer tells two appends of equal bytes apart. */
public record Proposal(long sequence, Ticket writer, Bytes bytes) {}
