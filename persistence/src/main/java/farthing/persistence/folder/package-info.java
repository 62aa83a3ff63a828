/** A node's data folder: its lock, its format, the node's identity, and its copy of the catalog. */
package farthing.persistence.folder;
