/** The erasure code that splits a value into N fragments, of which any k give it back. */
package farthing.protocols.erasure;
