/** Measurements of the built jar. They print figures and judge only correctness; `mvn verify` does not run them. */
package farthing.multijvm.benchmark;
