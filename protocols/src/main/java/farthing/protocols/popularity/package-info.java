/** Which attribute values each site reads often, and how every node comes to know. */
package farthing.protocols.popularity;
