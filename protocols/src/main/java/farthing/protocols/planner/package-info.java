/** The cost model, and the search for the cheapest layout that meets a policy. */
package farthing.protocols.planner;
