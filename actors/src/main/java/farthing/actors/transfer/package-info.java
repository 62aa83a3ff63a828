/** Streams large objects to and from the proxy, within the node's bounds on memory. */
package farthing.actors.transfer;
