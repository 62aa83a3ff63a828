/** The plain values that every other package shares: bytes, keys, stored records, and the error for bad input. */
package farthing.protocols.data;
