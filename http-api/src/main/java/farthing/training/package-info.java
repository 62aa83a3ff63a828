/** Learns the tuner's oracle from measured throughput, and scores it. Tribuo is used only here: nodes get plain trees. */
package farthing.training;
