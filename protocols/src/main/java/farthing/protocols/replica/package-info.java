/** A replica's rules: fences, the records of ABD and CAS, when a reply may leave, and upkeep. */
package farthing.protocols.replica;
