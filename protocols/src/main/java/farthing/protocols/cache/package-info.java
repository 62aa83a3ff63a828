/** One node's cached objects: stored once, listed by each tenant that uses them, and charged in equal shares. */
package farthing.protocols.cache;
