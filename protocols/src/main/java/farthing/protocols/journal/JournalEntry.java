package farthing.protocols.journal;

import farthing.protocols.data.Bytes;

/** The value chosen for a slot. */
public record JournalEntry(long sequence, Bytes bytes) {}
