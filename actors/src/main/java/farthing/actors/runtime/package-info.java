/** What every actor of a node shares: how it is spawned, the clock, and the node's knowledge of its cluster. */
package farthing.actors.runtime;
