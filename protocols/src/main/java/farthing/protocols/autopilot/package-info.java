/** Follows each bucket's measured workload, prices and latency, and decides when another plan is worth a move. */
package farthing.protocols.autopilot;
