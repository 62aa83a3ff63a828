/** The learned oracle: decision trees, as plain data, that name the best ABD quorums for a workload. */
package farthing.protocols.oracle;
