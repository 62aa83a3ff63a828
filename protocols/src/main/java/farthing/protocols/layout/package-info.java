/** How a bucket is arranged: protocol, sites, code and quorum sizes, and whom each client site asks first. */
package farthing.protocols.layout;
