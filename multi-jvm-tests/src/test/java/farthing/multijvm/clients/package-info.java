/**
 * Unmodified S3 clients against a running jar. The SDK's tests are grouped by subject in interfaces, so that they share
 * the process of the class that implements them.
 */
package farthing.multijvm.clients;
