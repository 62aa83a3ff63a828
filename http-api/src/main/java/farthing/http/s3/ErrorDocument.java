package farthing.http.s3;

import farthing.http.wire.HttpException;
import farthing.http.wire.Response;

/** An error as S3 writes it. */
final class ErrorDocument {
    private ErrorDocument() {}

    static Response of(S3Request request, HttpException error) {
        return Xml.error()
                .element("Code", error.code().text())
                .element("Message", error.reason())
                .element("Resource", request.head().path())
                .element("RequestId", request.id())
                .response(error.code().status());
    }
}
