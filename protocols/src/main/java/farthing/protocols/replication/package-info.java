/** Where an eventual bucket's writes go, after Yoon's Acorn. The store and the trace replay share this code. */
package farthing.protocols.replication;
