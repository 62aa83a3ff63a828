/** The journal's votes and snapshots on LevelDB, with the checks that LevelDB itself lacks. */
package farthing.persistence.votes;
