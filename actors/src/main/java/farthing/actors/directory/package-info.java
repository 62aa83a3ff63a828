/** The directory's persistent actor, and the healing that its node looks after. */
package farthing.actors.directory;
