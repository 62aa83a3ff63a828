/** How a node comes to be in a cluster, and in its site's one Pekko cluster. */
package farthing.protocols.founding;
