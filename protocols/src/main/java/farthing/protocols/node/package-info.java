/** Who the nodes are, and what any state machine may know of them and send to them. */
package farthing.protocols.node;
