package farthing.protocols.layout;

/** ABD quorum sizes that one key uses in place of its layout's. */
public record Quorums(int read, int write) {}
