/** Starts and stops cache-only nodes. */
package farthing.actors.provision;
