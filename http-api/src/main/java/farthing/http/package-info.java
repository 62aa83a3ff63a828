/** A node's HTTP server, which hands each request to the S3 routes or the admin routes. */
package farthing.http;
