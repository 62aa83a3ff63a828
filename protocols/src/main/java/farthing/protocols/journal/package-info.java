/**
 * The replicated journal: streams of write-once slots, each decided by single-decree Paxos (Lamport, "Paxos Made
 * Simple") among a few voters that can be replaced. {@link farthing.protocols.journal.Voter} keeps the votes, and
 * {@link farthing.protocols.journal.JournalClient} proposes and reads.
 */
package farthing.protocols.journal;
