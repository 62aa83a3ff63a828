/** Each site's popularity monitor and synchronizer, and each node's copy of what is popular where. */
package farthing.actors.popularity;
