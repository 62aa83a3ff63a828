/** Runs the tuner's rounds, and answers them for this node's proxy. */
package farthing.actors.tuner;
