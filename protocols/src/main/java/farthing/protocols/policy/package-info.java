/** What a bucket's owner asks for. A null field is one that the owner left out. */
package farthing.protocols.policy;
