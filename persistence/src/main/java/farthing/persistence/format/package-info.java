/** Explicit, versioned formats of stored records. Those of objects and votes lie beside their stores. */
package farthing.persistence.format;
