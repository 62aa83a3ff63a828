package farthing.http.wire;

/** Every error that a route can answer with, and its status. Where S3 has a code for the case, it is S3's. */
public enum ErrorCode {
    AUTHORIZATION_HEADER_MALFORMED(400, "AuthorizationHeaderMalformed"),
    AUTHORIZATION_QUERY_MALFORMED(400, "AuthorizationQueryParametersError"),
    BAD_DIGEST(400, "BadDigest"),
    BAD_REQUEST(400, "BadRequest"),
    CONTENT_SHA256_MISMATCH(400, "XAmzContentSHA256Mismatch"),
    ENTITY_TOO_LARGE(400, "EntityTooLarge"),
    ENTITY_TOO_SMALL(400, "EntityTooSmall"),
    HEAD_TOO_LARGE(400, "RequestHeaderSectionTooLarge"),
    INCOMPLETE_BODY(400, "IncompleteBody"),
    INVALID_ARGUMENT(400, "InvalidArgument"),
    INVALID_BUCKET_NAME(400, "InvalidBucketName"),
    INVALID_DIGEST(400, "InvalidDigest"),
    INVALID_PART(400, "InvalidPart"),
    INVALID_PART_ORDER(400, "InvalidPartOrder"),
    INVALID_REQUEST(400, "InvalidRequest"),
    INVALID_URI(400, "InvalidURI"),
    KEY_TOO_LONG(400, "KeyTooLongError"),
    MALFORMED_TRAILER(400, "MalformedTrailerError"),
    MALFORMED_XML(400, "MalformedXML"),
    METADATA_TOO_LARGE(400, "MetadataTooLarge"),
    NO_LAYOUT(400, "NoLayout"),
    REQUEST_TIMEOUT(400, "RequestTimeout"),
    TOO_MANY_BUCKETS(400, "TooManyBuckets"),

    ACCESS_DENIED(403, "AccessDenied"),
    INVALID_ACCESS_KEY(403, "InvalidAccessKeyId"),
    REQUEST_TIME_TOO_SKEWED(403, "RequestTimeTooSkewed"),
    SIGNATURE_DOES_NOT_MATCH(403, "SignatureDoesNotMatch"),
    NO_SUCH_ACCESS_KEY(404, "NoSuchAccessKey"),
    NO_SUCH_TENANT(404, "NoSuchTenant"),
    NO_SUCH_BUCKET(404, "NoSuchBucket"),
    NO_SUCH_KEY(404, "NoSuchKey"),
    NO_SUCH_UPLOAD(404, "NoSuchUpload"),
    NO_SUCH_VERSION(404, "NoSuchVersion"),
    NO_SUCH_NODE(404, "NoSuchNode"),
    NO_SUCH_ROUTE(404, "NoSuchRoute"),
    METHOD_NOT_ALLOWED(405, "MethodNotAllowed"),
    BUCKET_EXISTS(409, "BucketAlreadyOwnedByYou"),
    BUCKET_TAKEN(409, "BucketAlreadyExists"),
    BUCKET_NOT_EMPTY(409, "BucketNotEmpty"),
    CONFLICT(409, "OperationAborted"),
    MISSING_CONTENT_LENGTH(411, "MissingContentLength"),
    PRECONDITION_FAILED(412, "PreconditionFailed"),
    INVALID_PART_NUMBER(416, "InvalidPartNumber"),
    INVALID_RANGE(416, "InvalidRange"),
    INTERNAL_ERROR(500, "InternalError"),
    NOT_IMPLEMENTED(501, "NotImplemented"),
    BAD_GATEWAY(502, "BadGateway"),
    SERVICE_UNAVAILABLE(503, "ServiceUnavailable"),
    SLOW_DOWN(503, "SlowDown"),
    INSUFFICIENT_STORAGE(507, "InsufficientStorage");

    private final int status;
    private final String text;

    ErrorCode(int status, String text) {
        this.status = status;
        this.text = text;
    }

    public int status() {
        return status;
    }

    public String text() {
        return text;
    }
}
