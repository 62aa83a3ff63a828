package farthing.protocols.directory;

/**
 * How a request to change the cluster ended.
 *
 * @param message for the user; empty if all went well
 */
public record Ruling(Code code, String message) {
    public static final Ruling DONE = new Ruling(Code.DONE, "");
    static final Ruling CREATED = new Ruling(Code.CREATED, "");

    public enum Code {
        DONE,
        CREATED,
        BUCKET_EXISTS,
        /** The name is another owner's, or reserved. */
        BUCKET_TAKEN,
        NO_SUCH_BUCKET,
        BUCKET_NOT_EMPTY,
        TOO_MANY_BUCKETS,
        NO_SUCH_NODE,
        TENANT_EXISTS,
        NO_SUCH_TENANT,
        NO_SUCH_KEY,
        DENIED,
        /** The request is wrong in itself. */
        INVALID,
        /** The request does not fit the cluster's present state. */
        CONFLICT,
        /** No answer came in time. The change may still take effect. */
        UNAVAILABLE
    }

    public static Ruling notOwner(String bucket) {
        return new Ruling(Code.DENIED, "only its owner or root can delete bucket " + bucket);
    }

    public boolean succeeded() {
        return code == Code.DONE || code == Code.CREATED;
    }
}
