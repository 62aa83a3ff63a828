/** How much cache a tenant gets at each site: curves from sampled reuse distances, and Yoon's SUMMIT over them. */
package farthing.protocols.sizing;
