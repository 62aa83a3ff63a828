/** Versions of a key, and the messages that proxies and replicas exchange about them. */
package farthing.protocols.register;
