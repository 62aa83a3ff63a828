/** A node's part in its site's Pekko cluster, which carries Artery, cluster sharding and the persistent actors. */
package farthing.actors.site;
