package farthing.http.admin;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;

/** The conditional headers of admin routes. One that is not implemented is refused, never ignored. */
final class Conditions {
    private Conditions() {}

    /** Whether a PUT says {@code If-None-Match: *}. */
    static boolean isCreateOnly(RequestHead head) {
        return "*".equals(head.header("if-none-match"));
    }

    static void refuseUnknown(RequestHead head, boolean mayBeCreateOnly) {
        if (head.header("if-match") != null
                || (head.header("if-none-match") != null && !(mayBeCreateOnly && isCreateOnly(head)))) {
            throw new HttpException(
                    ErrorCode.NOT_IMPLEMENTED,
                    "the only condition implemented is If-None-Match: * on the PUT of a bucket or a tenant");
        }
    }
}
