/** Keeps the learned oracle's model on this node: its file, and fetching it from peers. */
package farthing.actors.oracle;
