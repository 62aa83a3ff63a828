/** A reconfiguration manager's rules: how a group goes from the view that it has to the target that it was given. */
package farthing.protocols.placement;
