package farthing.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.actors.tls.Authorities;
import farthing.http.auth.Credentials;
import farthing.http.auth.Gate;
import farthing.http.auth.SigV4;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.RequestHead;
import farthing.json.Json;
import farthing.protocols.data.InvalidInputException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Calls one node's admin routes, and turns every failure into one line for the user. */
final class AdminClient {
    private static final Duration CONNECT_TIME = Duration.ofSeconds(5);
    private static final Duration ANSWER_TIME = Duration.ofSeconds(50);
    private static final int MAX_PORT = 65_535;

    private final Optional<Credentials> root;
    private final String endpoint;
    private final HttpClient http;

    AdminClient(String endpoint, @Nullable Authorities authorities) {
        this(endpoint, authorities, Credentials.ofRoot(System.getenv()));
    }

    AdminClient(String endpoint, @Nullable Authorities authorities, Optional<Credentials> root) {
        this.root = root;
        this.endpoint = checked(endpoint);
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIME);
        if (authorities != null) {
            builder.sslContext(authorities.clientContext());
        }
        this.http = builder.build();
    }

    String endpoint() {
        return endpoint;
    }

    /** A route is what follows {@code /_/}. */
    JsonNode get(String route) {
        return send(request("GET", route, ""));
    }

    JsonNode put(String route, JsonNode body) {
        return send(putRequest(route, body, Map.of()));
    }

    JsonNode putIfAbsent(String route, JsonNode body) {
        return send(putRequest(route, body, Map.of("if-none-match", "*")));
    }

    JsonNode post(String route) {
        return send(request("POST", route, ""));
    }

    JsonNode delete(String route) {
        return send(request("DELETE", route, ""));
    }

    private HttpRequest.Builder request(String method, String route, String text) {
        return request(method, route, text, Map.of());
    }

    /** It is signed, so the secret itself never travels, and nobody on the way can remove a condition. */
    private HttpRequest.Builder request(String method, String route, String text, Map<String, String> conditions) {
        URI uri = URI.create(endpoint + "/_/" + route);
        byte[] body = text.getBytes(UTF_8);
        HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                .timeout(ANSWER_TIME)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        conditions.forEach(request::header);
        Map<String, String> signed = new HashMap<>(conditions);
        signed.put("host", hostHeader(uri));
        RequestHead head = new RequestHead(method, uri.getRawPath(), "", signed, null);
        root.ifPresent(credentials ->
                SigV4.sign(credentials, head, body, Instant.now()).forEach(request::header));
        return request;
    }

    private HttpRequest.Builder putRequest(String route, JsonNode body, Map<String, String> conditions) {
        return request("PUT", route, Json.pretty(body), conditions).header("Content-Type", "application/json");
    }

    /** As the JDK's client writes it. */
    private static String hostHeader(URI uri) {
        int usualPort = uri.getScheme().equals("https") ? 443 : 80;
        return uri.getPort() < 0 || uri.getPort() == usualPort ? uri.getHost() : uri.getHost() + ":" + uri.getPort();
    }

    private JsonNode send(HttpRequest.Builder builder) {
        HttpRequest request = builder.build();
        HttpResponse<String> response;
        try {
            response = http.send(request, HttpResponse.BodyHandlers.ofString());
        } catch (IOException failure) {
            requireNoTlsMismatch(failure);
            throw unreachable(failure, !request.method().equals("GET"));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CommandException("interrupted");
        }
        JsonNode body = parse(response);
        if (response.statusCode() / 100 == 2) {
            return body;
        }
        if (!body.path("message").isTextual()) {
            throw notANode(response);
        }
        String message = body.path("message").asText();
        if (response.statusCode() == ErrorCode.SERVICE_UNAVAILABLE.status()) {
            throw new UnavailableException(endpoint + ": " + message);
        }
        if (root.isEmpty() && message.equals(Gate.CREDENTIALS_NEEDED)) {
            throw new CommandException(endpoint + " needs root credentials; set " + Credentials.KEY_VARIABLE + " and "
                    + Credentials.SECRET_VARIABLE);
        }
        boolean noLayout = body.path("code").asText().equals(ErrorCode.NO_LAYOUT.text());
        throw new CommandException(noLayout ? CommandException.NO_LAYOUT : CommandException.FAILURE, message);
    }

    private JsonNode parse(HttpResponse<String> response) {
        try {
            return Json.parse(response.body());
        } catch (InvalidInputException notJson) {
            throw notANode(response);
        }
    }

    private CommandException notANode(HttpResponse<String> response) {
        return new CommandException(
                endpoint + " does not answer like a Farthing node (HTTP status " + response.statusCode() + ")");
    }

    /** Unlike a node that is down, these do not pass by asking again. */
    private void requireNoTlsMismatch(IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String reason = String.valueOf(cause.getMessage());
            if (cause instanceof CertPathBuilderException) {
                throw new CommandException("the certificate of " + endpoint
                        + " is not from a trusted CA; name its CA with --ca or " + AdminOptions.AUTHORITY_VARIABLE);
            } else if (cause instanceof CertificateException && cause.getCause() == null) {
                throw new CommandException("the certificate of " + endpoint + " is not valid for it: " + reason);
            } else if (cause instanceof CertPathValidatorException) {
                throw new CommandException("the certificate of " + endpoint + " is not valid: " + reason
                        + (cause.getCause() == null
                                ? ""
                                : " (" + cause.getCause().getMessage() + ")"));
            } else if (cause instanceof SSLException && reason.contains("plaintext")) {
                throw new CommandException(endpoint + " does not serve HTTPS; use an http:// URL");
            }
        }
    }

    private UnavailableException unreachable(IOException failure, boolean changing) {
        if (failure instanceof ConnectException || failure instanceof HttpConnectTimeoutException) {
            boolean unknownHost = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                    .anyMatch(UnresolvedAddressException.class::isInstance);
            return new UnavailableException("cannot connect to " + endpoint + (unknownHost ? ": unknown host" : "")
                    + "; start a node there, or name another with --endpoint or " + AdminOptions.ENDPOINT_VARIABLE);
        }
        String reason = failure instanceof HttpTimeoutException
                ? " within " + ANSWER_TIME.toSeconds() + " s"
                : " (" + failure.getMessage() + ")";
        return new UnavailableException(
                "no answer from " + endpoint + reason + (changing ? "; the change may still take effect" : ""));
    }

    private static String checked(String endpoint) {
        CommandException malformed = new CommandException(
                "the endpoint '" + endpoint + "' is not a URL such as " + AdminOptions.DEFAULT_ENDPOINT);
        String base = endpoint.strip().replaceFirst("/$", "");
        try {
            URI uri = new URI(base);
            if (!base.matches("https?://[^/?#@]+") || uri.getHost() == null || uri.getPort() > MAX_PORT) {
                throw malformed;
            }
            return base;
        } catch (URISyntaxException invalid) {
            throw malformed;
        }
    }

    /** The node did not answer, or cannot serve just now. Asking again may work. */
    static final class UnavailableException extends RuntimeException {
        private static final long serialVersionUID = 1;

        UnavailableException(String message) {
            super(message);
        }
    }
}
