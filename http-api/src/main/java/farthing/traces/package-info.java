/** Traces as CSV files, and a replay's report as JSON. */
package farthing.traces;
