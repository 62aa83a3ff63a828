/** A replica's records and payloads on RocksDB. */
package farthing.persistence.objects;
