/** Reconfiguration managers: one sharded, persistent actor for each group. */
package farthing.actors.manager;
