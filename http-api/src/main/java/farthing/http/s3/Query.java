package farthing.http.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.PercentCoding;
import farthing.protocols.data.Key;
import farthing.protocols.register.UploadId;
import farthing.protocols.upload.Part;
import java.util.Map;

/** A request's query parameters, each checked as it is read. */
record Query(Map<String, String> parameters) {
    /** No bucket keeps versions, so this is the id of every object's only one. */
    static final String NULL_VERSION = "null";

    static Query of(S3Request request) {
        return new Query(request.head().parameters());
    }

    static HttpException invalid(String reason) {
        return new HttpException(ErrorCode.INVALID_ARGUMENT, reason);
    }

    boolean has(String name) {
        return parameters.containsKey(name);
    }

    String text(String name) {
        return parameters.getOrDefault(name, "");
    }

    String keyText(String name) {
        if (text(name).getBytes(UTF_8).length > Key.MAX_BYTES) {
            throw invalid(name + " has more than " + Key.MAX_BYTES + " bytes");
        }
        return text(name);
    }

    /** Throws if it is set to anything else. */
    boolean isSetTo(String name, String only) {
        if (has(name) && !text(name).equals(only)) {
            throw invalid(name + " must be " + only + " or left out");
        }
        return has(name);
    }

    int number(String name, int ifAbsent, int cap) {
        if (has(name) && !text(name).matches("[0-9]{1,18}")) {
            throw invalid(name + " must be a whole number, 0 or more");
        }
        return has(name) ? (int) Math.min(cap, Long.parseLong(text(name))) : ifAbsent;
    }

    int pageSize(String name) {
        return number(name, ListingPage.MAX_ENTRIES, ListingPage.MAX_ENTRIES);
    }

    int partNumber() {
        int number = number("partNumber", 0, Integer.MAX_VALUE);
        if (number < 1 || number > Part.MAX_NUMBER) {
            throw invalid("partNumber must be from 1 to " + Part.MAX_NUMBER);
        }
        return number;
    }

    UploadId uploadId() {
        return UploadId.parse(text("uploadId"))
                .orElseThrow(() -> new HttpException(ErrorCode.NO_SUCH_UPLOAD, "no upload has such an id"));
    }

    boolean namesVersion() {
        return isSetTo("versionId", NULL_VERSION);
    }

    boolean isUrlEncoded() {
        return isSetTo("encoding-type", "url");
    }

    /** A key as a listing has been asked to write it. */
    String encode(String key) {
        return isUrlEncoded() ? PercentCoding.encode(key) : key;
    }
}
