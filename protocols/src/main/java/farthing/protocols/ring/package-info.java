/**
 * A site's cache across its nodes. The coordinator keeps the ring and grants leases, each shard serves its arcs, and a
 * router on every storage node finds the shard for a key.
 */
package farthing.protocols.ring;
