/** Reads a cache bucket's misses from its origin, and from nowhere else. */
package farthing.actors.origin;
