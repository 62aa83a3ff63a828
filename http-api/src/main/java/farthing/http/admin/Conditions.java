package farthing.http.admin;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;

/** The conditional headers of admin routes. One that is not implemented is refused, never ignored. */
final class Conditions {
    private Conditions() {}

    /** Whether a PUT says {@code If-None-Match: *}. */
    static boolean isCreateOnly(Exchange exchange) {
        boolean createOnly = "*".equals(exchange.head().header("if-none-match"));
        refuse(exchange, "if-match");
        if (!createOnly) {
            refuse(exchange, "if-none-match");
        }
        return createOnly;
    }

    static void refuseAll(Exchange exchange) {
        refuse(exchange, "if-match");
        refuse(exchange, "if-none-match");
    }

    private static void refuse(Exchange exchange, String header) {
        if (exchange.head().header(header) != null) {
            throw new HttpException(
                    ErrorCode.NOT_IMPLEMENTED, "the only condition implemented is If-None-Match: * on a PUT");
        }
    }
}
