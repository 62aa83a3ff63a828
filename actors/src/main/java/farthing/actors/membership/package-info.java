/** How a node founds or joins its cluster, keeps its catalog current, and asks the directory for changes. */
package farthing.actors.membership;
