/** The directory's rules: the catalog of nodes and buckets, how it is amended, and how the cluster heals. */
package farthing.protocols.directory;
