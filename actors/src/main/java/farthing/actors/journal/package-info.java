/** The replicated journal at run time: a node's voter and client, and the Pekko Persistence plugins on top. */
package farthing.actors.journal;
