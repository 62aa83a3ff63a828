package farthing.protocols.upload;

import java.util.List;

/** Some parts of an upload, in order of number. */
public record Parts(OpenUpload upload, List<Part> parts, boolean truncated) {}
