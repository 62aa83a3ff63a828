/** The explicit, versioned formats of everything that is stored. */
package farthing.persistence.format;
