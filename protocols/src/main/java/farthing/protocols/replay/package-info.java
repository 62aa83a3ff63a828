/** Runs a trace through an eventual bucket's policy code, to compare attributes by what they cost and save. */
package farthing.protocols.replay;
