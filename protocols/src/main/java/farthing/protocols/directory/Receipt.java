package farthing.protocols.directory;

/** The ruling on one request. Its sender finds it in the catalog, and a repeated request changes nothing. */
public record Receipt(long request, Ruling ruling) {}
