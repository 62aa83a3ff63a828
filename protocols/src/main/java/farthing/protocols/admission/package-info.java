/** How many requests a node takes on at once, and whose. */
package farthing.protocols.admission;
