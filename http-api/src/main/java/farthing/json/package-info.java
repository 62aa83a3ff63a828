/** The JSON and HOCON that users write and read: decoding, strict parsing, and one class a kind of document. */
package farthing.json;
