package farthing.http.admin;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.json.Json;

/** The answers of admin routes. */
final class JsonResponses {
    private JsonResponses() {}

    static Response ok(JsonNode body) {
        return of(200, body);
    }

    static Response of(int status, JsonNode body) {
        return Response.text(status, "application/json", Json.pretty(body) + "\n");
    }

    static Response error(HttpException error) {
        return of(
                error.code().status(),
                Json.object().put("code", error.code().text()).put("message", error.reason()));
    }
}
