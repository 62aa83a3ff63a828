package farthing.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.http.auth.Credentials;
import farthing.http.auth.SigV4;
import farthing.http.wire.RequestHead;
import farthing.protocols.history.Operation.Kind;
import farthing.protocols.history.Operation.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;

/** Sends S3 requests to one endpoint, each once. It keeps as many connections as threads have called it at a time. */
final class Client {
    private static final int MAX_ERROR_BYTES = 8 << 10;
    private static final Pattern MESSAGE = Pattern.compile("<Message>([^<]{1,300})");

    private final Endpoint endpoint;
    private final Access access;
    private final Values values;
    private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
    private final Set<Connection> open = ConcurrentHashMap.newKeySet();

    Client(Endpoint endpoint, Access access, Values values) {
        this.endpoint = endpoint;
        this.access = access;
        this.values = values;
    }

    String site() {
        return endpoint.site();
    }

    /** The path needs no escapes. Only a PUT uses the value's number. */
    Result send(Kind kind, String path, long value) {
        Connection connection = borrow();
        boolean connected = false;
        boolean reusable = false;
        try {
            connection.connectOnce(endpoint, access.trust());
            connected = true;
            ClassicHttpResponse response = connection.exchange(request(kind, path, value));
            Result result = interpret(kind, path, value, response, connection.scratch);
            reusable = !header(response, "Connection").equalsIgnoreCase("close")
                    && body(response).read() < 0;
            return result;
        } catch (IOException | HttpException failure) {
            String detail = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
            if (!connected) {
                return new Result.Failed(Result.Failed.NO_CONNECTION, endpoint.url() + ": " + detail, Outcome.FAILED);
            }
            return connection.wasOverdue()
                    ? new Result.Failed("timeout", endpoint.url() + " did not answer within --timeout", Outcome.UNKNOWN)
                    : new Result.Failed("broken connection", endpoint.url() + ": " + detail, Outcome.UNKNOWN);
        } finally {
            connection.end();
            if (reusable) {
                idle.push(connection);
            } else {
                discard(connection);
            }
        }
    }

    void cutOverdue(Duration timeout) {
        open.forEach(connection -> connection.cutIfBusyFor(timeout));
    }

    void close() {
        open.forEach(this::discard);
    }

    private Connection borrow() {
        Connection connection = idle.poll();
        while (connection != null && !connection.isReusable()) {
            discard(connection);
            connection = idle.poll();
        }
        if (connection == null) {
            connection = new Connection();
            open.add(connection);
        }
        connection.begin();
        return connection;
    }

    private void discard(Connection connection) {
        open.remove(connection);
        connection.close();
    }

    private ClassicHttpRequest request(Kind kind, String path, long value) {
        String host = endpoint.url().getRawAuthority();
        ClassicHttpRequest request = new BasicClassicHttpRequest(kind.name(), null, null, path);
        request.addHeader("Host", host);
        Credentials credentials = access.credentials();
        if (credentials != null) {
            RequestHead head = new RequestHead(kind.name(), path, "", Map.of("host", host), null);
            SigV4.signHead(credentials, head, Instant.now()).forEach(request::addHeader);
        }
        if (kind == Kind.PUT) {
            request.addHeader("Content-Length", values.size());
            request.setEntity(new EntityTemplate(values.size(), null, null, out -> values.write(value, out)));
        }
        return request;
    }

    private Result interpret(Kind kind, String path, long value, ClassicHttpResponse response, byte[] scratch)
            throws IOException {
        int status = response.getCode();
        if (status / 100 != 2) {
            String document = new String(body(response).readNBytes(MAX_ERROR_BYTES), UTF_8);
            if (kind == Kind.GET && status == 404 && document.contains("<Code>NoSuchKey</Code>")) {
                return new Result.Done(null, rounds(response));
            }
            Matcher message = MESSAGE.matcher(document);
            return new Result.Failed(
                    String.valueOf(status),
                    message.find() ? message.group(1) : "no message",
                    status / 100 == 4 ? Outcome.FAILED : Outcome.UNKNOWN);
        }
        if (kind != Kind.GET) {
            return new Result.Done(value, rounds(response));
        }
        OptionalLong read = values.read(body(response), scratch);
        return read.isPresent()
                ? new Result.Done(read.getAsLong(), rounds(response))
                : new Result.Failed("wrong value", "GET " + path + " returned bytes that nobody wrote", Outcome.OK);
    }

    private static int rounds(ClassicHttpResponse response) {
        String text = header(response, "X-Farthing-Rounds");
        boolean number = !text.isEmpty() && text.length() < 6 && text.chars().allMatch(Character::isDigit);
        return number ? Integer.parseInt(text) : 0;
    }

    private static String header(ClassicHttpResponse response, String name) {
        Header header = response.getFirstHeader(name);
        return header == null ? "" : header.getValue();
    }

    private static InputStream body(ClassicHttpResponse response) throws IOException {
        HttpEntity entity = response.getEntity();
        return entity == null ? InputStream.nullInputStream() : entity.getContent();
    }
}
