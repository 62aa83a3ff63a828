package farthing.protocols.proxy;

/** Why an operation gave up. */
public enum Failure {
    /** Too few replicas answered before the deadline. */
    NO_QUORUM,
    NO_BUCKET,
    /** The caller may not use the bucket. */
    DENIED,
    /** The upload was never begun, or has been completed or aborted. */
    NO_UPLOAD,
    /** Too many replicas are out of disk space. */
    FULL,
    /** This node has as much in progress as it takes. */
    BUSY,
    /** The payloads are intact, yet do not give the value that was written. */
    CORRUPT,
    /** An eventual bucket lists the object, and no site has its value. */
    LOST,
    /** A cache bucket takes an object only in one piece of bounded size. */
    NOT_CACHEABLE,
    /** A cache bucket may hold nothing at this site. */
    OUTSIDE_SITES,
    /** No node of the site's cache answered in time. */
    NO_CACHE,
    /** A cache bucket's origin gave neither an object nor a 404. */
    ORIGIN,
    /** Work for one epoch met a later one. */
    SUPERSEDED
}
