/** The sites, their prices, and the round trips between them. */
package farthing.protocols.topology;
