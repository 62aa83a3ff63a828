/** Messages as bytes, through Kryo. Nothing here is ever written to disk. */
package farthing.actors.wire;
