/** Large objects, built on a bucket's registers: chunks, manifests, multipart uploads, leases and collection. */
package farthing.protocols.upload;
