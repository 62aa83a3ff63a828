/** Starts a node from its parts, and offers its services. */
package farthing.actors.node;
