/** The actor that runs a node's proxy. */
package farthing.actors.proxy;
