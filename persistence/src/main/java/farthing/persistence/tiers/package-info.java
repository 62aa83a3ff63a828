/** Where a node's objects lie, from one start to the next. */
package farthing.persistence.tiers;
