/** The link layer's rules: batching within a window, watching peers, and injected faults. */
package farthing.protocols.link;
