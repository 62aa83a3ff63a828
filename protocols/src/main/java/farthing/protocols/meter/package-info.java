/** What each node has sent, stored and served, how nodes share that, and the bill and workloads that follow from it. */
package farthing.protocols.meter;
