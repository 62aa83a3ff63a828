package farthing.protocols.upload;

/** A stored part of a multipart upload. */
public record Part(int number, Segment segment, Description description) {
    public static final int MAX_NUMBER = 10_000;
}
