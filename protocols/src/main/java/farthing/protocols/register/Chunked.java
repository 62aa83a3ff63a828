package farthing.protocols.register;

/** Says that a register's value is a manifest, and that the object's bytes are in the chunks of an upload. */
public record Chunked(UploadId upload, long size) {}
