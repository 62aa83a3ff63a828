/** Keeps a node's account on disk, and gathers the other nodes' accounts. */
package farthing.actors.meter;
