package farthing.http.s3;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.protocols.register.ObjectInfo;
import java.util.Arrays;
import java.util.Optional;

/**
 * The conditions that a request sets on an object that it reads. A tag's condition overrides a date's.
 *
 * @param prefix what comes before {@code if-} in the names of their headers
 */
record Conditions(RequestHead head, String prefix) {
    static HttpException unmet() {
        return new HttpException(ErrorCode.PRECONDITION_FAILED, "the object does not meet the request's condition");
    }

    /** Whether the client asks for a certain object, and this is another. */
    boolean isUnexpected(ObjectInfo info) {
        return !isSame("if-match", "if-unmodified-since", false, info).orElse(true);
    }

    /** Whether the client asks for any object but this one. */
    boolean isKnown(ObjectInfo info) {
        return isSame("if-none-match", "if-modified-since", true, info).orElse(false);
    }

    /** Empty if the client names no object. */
    private Optional<Boolean> isSame(String tagHeader, String dateHeader, boolean weakCounts, ObjectInfo info) {
        String tags = head.header(prefix + tagHeader);
        if (tags == null) {
            return Dates.isAfter(info.modifiedMillis(), head.header(prefix + dateHeader))
                    .map(changed -> !changed);
        }
        return Optional.of(Arrays.stream(tags.split(",", -1))
                .map(String::strip)
                .map(tag -> weakCounts && tag.startsWith("W/") ? tag.substring(2) : tag)
                .anyMatch(tag -> tag.equals("*") || tag.replace("\"", "").equals(info.etag())));
    }
}
