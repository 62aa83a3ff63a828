package farthing.multijvm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;

/** One blocking connection to a node. Java's own HTTP client would take much of the processor from the nodes. */
final class Line implements AutoCloseable {
    private final DefaultBHttpClientConnection http = new DefaultBHttpClientConnection(Http1Config.custom()
            .setBufferSize(32 << 10)
            .setChunkSizeHint(32 << 10)
            .build());
    private final String host;
    private final Signing signing;

    interface Signing {
        void sign(ClassicHttpRequest request) throws IOException;
    }

    Line(int port, AccessKey key) {
        this(port, basic(key.basic()));
    }

    Line(int port, Signing signing) {
        host = "127.0.0.1:" + port;
        this.signing = signing;
        try {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setTcpNoDelay(true);
            socket.setSoTimeout((int) Await.PATIENCE.toMillis());
            http.bind(socket);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    byte[] get(String path) {
        return exchange(new BasicClassicHttpRequest("GET", path));
    }

    void put(String path, byte[] value) {
        exchange(withBody("PUT", path, value));
    }

    /** Returns false if the node says to slow down. */
    boolean tryPut(String path, byte[] value) {
        Answer answer = send(withBody("PUT", path, value));
        if (answer.head().containsHeader("Retry-After")) {
            return false;
        }
        answer.expectSuccess();
        return true;
    }

    /** Reads an object, which may be absent, and returns whether the site cache had it. */
    boolean hits(String path) {
        Answer answer = send(new BasicClassicHttpRequest("GET", path));
        if (answer.head().getCode() == 404) {
            return false;
        }
        answer.expectSuccess();
        return answer.head().getFirstHeader("X-Cache").getValue().equals("HIT");
    }

    String post(String path, String body) {
        return new String(exchange(withBody("POST", path, body.getBytes(UTF_8))), UTF_8);
    }

    void delete(String path) {
        exchange(new BasicClassicHttpRequest("DELETE", path));
    }

    @Override
    public void close() {
        try {
            http.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Signing basic(String credentials) {
        return request -> request.addHeader("Authorization", credentials);
    }

    private static ClassicHttpRequest withBody(String method, String path, byte[] body) {
        ClassicHttpRequest request = new BasicClassicHttpRequest(method, path);
        request.addHeader("Content-Length", body.length);
        request.setEntity(new ByteArrayEntity(body, null));
        return request;
    }

    private byte[] exchange(ClassicHttpRequest request) {
        return send(request).expectSuccess();
    }

    private Answer send(ClassicHttpRequest request) {
        request.addHeader("Host", host);
        try {
            signing.sign(request);
            http.sendRequestHeader(request);
            http.sendRequestEntity(request);
            http.flush();
            ClassicHttpResponse response = http.receiveResponseHeader();
            if (response.getCode() == 204) {
                return new Answer(request, response, new byte[0]);
            }
            http.receiveResponseEntity(response);
            return new Answer(request, response, EntityUtils.toByteArray(response.getEntity()));
        } catch (IOException | HttpException failure) {
            throw new AssertionError(request + " got no answer", failure);
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Answer(ClassicHttpRequest request, ClassicHttpResponse head, byte[] body) {
        byte[] expectSuccess() {
            if (head.getCode() / 100 != 2) {
                throw new AssertionError(request + " got " + new String(body, UTF_8));
            }
            return body;
        }
    }
}
