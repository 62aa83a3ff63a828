/** The buckets and the load of {@code dev --demo}. */
package farthing.demo;
