package farthing.http.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/** The files in the jar that are served as they are. They hold nothing of a cluster. */
final class Pages {
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html; charset=utf-8",
            "css",
            "text/css; charset=utf-8",
            "js",
            "text/javascript; charset=utf-8",
            "json",
            "application/json");
    private static final String CONTENT_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private Pages() {}

    static Response console(Exchange exchange, String file) {
        if (!file.matches("[a-z]+\\.(html|css|js)")) {
            throw noSuchFile();
        }
        exchange.addHeader("Content-Security-Policy", CONTENT_POLICY);
        exchange.addHeader("X-Content-Type-Options", "nosniff");
        exchange.addHeader("Cache-Control", "no-cache");
        return read("console/" + file);
    }

    static Response openApi() {
        return read("openapi.json");
    }

    private static Response read(String name) {
        try (InputStream in = Pages.class.getResourceAsStream("/farthing/" + name)) {
            if (in == null) {
                throw noSuchFile();
            }
            return Response.text(
                    200,
                    requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1))),
                    new String(in.readAllBytes(), UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static HttpException noSuchFile() {
        return new HttpException(ErrorCode.NO_SUCH_ROUTE, "the console has no such file");
    }
}
