/** A node's own figures for Prometheus. No label takes its values from a request, so their number is bounded. */
package farthing.http.metrics;
