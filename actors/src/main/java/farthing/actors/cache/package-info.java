/** The site cache on a node: its shard, its router, the coordinator, and the two ways in which buckets use it. */
package farthing.actors.cache;
