/** How a cache node finds its entries: the three indexes of Chiu et al., over keys in the order of their hashes. */
package farthing.protocols.index;
