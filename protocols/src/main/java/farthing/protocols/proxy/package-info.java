/** A proxy's side of ABD and CAS: reads, writes, listings, repairs and a move's sweep, one small class a phase. */
package farthing.protocols.proxy;
