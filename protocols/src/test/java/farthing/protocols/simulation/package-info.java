/** Runs the real proxies, replicas, managers and journal on a fake network, disk and clock: by seed, or by script. */
package farthing.protocols.simulation;
