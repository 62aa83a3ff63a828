/** Which of a node's tables lie on its fast disk, after Yoon's Mutant, and which are merged next. */
package farthing.protocols.tiers;
