/** The actor that runs a node's replica on its disk. */
package farthing.actors.replica;
