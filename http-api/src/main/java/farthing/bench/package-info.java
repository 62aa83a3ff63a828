/**
 * The load generator behind {@code farthing bench}. It is an ordinary S3 client with blocking connections and no
 * retries, so that each request is timed and recorded exactly once.
 */
package farthing.bench;
