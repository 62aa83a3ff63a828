/** The one link layer between nodes: batching, watching peers, the emulated WAN and fault rules. */
package farthing.actors.link;
