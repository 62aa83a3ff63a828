/** Certificates and keys from PEM files, and the mutual TLS between nodes. */
package farthing.actors.tls;
