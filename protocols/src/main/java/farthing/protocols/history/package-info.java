/** Recorded histories of puts, gets and deletes, and the checker that says whether one is linearizable. */
package farthing.protocols.history;
