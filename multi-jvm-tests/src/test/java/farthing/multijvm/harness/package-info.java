/** Starts, disturbs and talks to processes of the jar, for tests and benchmarks. */
package farthing.multijvm.harness;
