package farthing.http.s3;

import farthing.http.wire.PercentCoding;
import farthing.protocols.data.Key;

/** The object that x-amz-copy-source names. */
record CopySource(String bucket, Key key) {
    static final String HEADER = "x-amz-copy-source";

    static CopySource parse(String header) {
        int mark = header.indexOf('?');
        if (mark >= 0 && !header.substring(mark + 1).equals("versionId=" + Query.NULL_VERSION)) {
            throw Query.invalid(
                    "the only query that " + HEADER + " may have is versionId=null; write a ? in a key as %3F");
        }
        // Some clients encode the slashes too, so the text is decoded before it is split.
        String path = PercentCoding.decode(mark < 0 ? header : header.substring(0, mark));
        int start = path.startsWith("/") ? 1 : 0;
        int slash = path.indexOf('/', start);
        if (slash <= start || slash == path.length() - 1) {
            throw Query.invalid(HEADER + " must be a bucket, a slash and a key");
        }
        return new CopySource(path.substring(start, slash), S3Request.keyOf(path.substring(slash + 1)));
    }
}
