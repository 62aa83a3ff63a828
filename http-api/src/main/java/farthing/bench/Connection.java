package farthing.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.message.MessageSupport;
import org.jspecify.annotations.Nullable;

/** One HTTP/1.1 connection, for one thread at a time. Another thread may cut it, since a write has no timeout. */
final class Connection {
    private static final Http1Config LIMITS = Http1Config.custom()
            .setBufferSize(Values.BLOCK_BYTES)
            .setMaxLineLength(16 << 10)
            .setMaxHeaderCount(256)
            .build();

    /** Far below the time after which a server drops an idle connection, which would fail the next request. */
    private static final long MAX_IDLE_NANOS = Duration.ofSeconds(15).toNanos();

    final byte[] scratch = new byte[Values.BLOCK_BYTES];

    private final Socket socket = new Socket();
    private final DefaultBHttpClientConnection http = new DefaultBHttpClientConnection(LIMITS);
    private volatile long sinceNanos = System.nanoTime();
    private volatile boolean busy;
    private volatile boolean overdue;

    void begin() {
        sinceNanos = System.nanoTime();
        busy = true;
    }

    void end() {
        busy = false;
        sinceNanos = System.nanoTime();
    }

    boolean isReusable() {
        return !socket.isClosed() && System.nanoTime() - sinceNanos < MAX_IDLE_NANOS;
    }

    boolean wasOverdue() {
        return overdue;
    }

    void connectOnce(Endpoint endpoint, @Nullable SSLContext trust) throws IOException {
        if (socket.isConnected()) {
            return;
        }
        String host = endpoint.url().getHost();
        socket.setTcpNoDelay(true);
        socket.connect(new InetSocketAddress(host, endpoint.port()));
        if (!endpoint.isSecure()) {
            http.bind(socket);
            return;
        }
        SSLSocketFactory factory =
                trust == null ? (SSLSocketFactory) SSLSocketFactory.getDefault() : trust.getSocketFactory();
        SSLSocket secure = (SSLSocket) factory.createSocket(socket, host, endpoint.port(), true);
        SSLParameters parameters = secure.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        secure.setSSLParameters(parameters);
        secure.startHandshake();
        http.bind(secure);
    }

    /** The caller reads the response's body to its end, or closes the connection. */
    ClassicHttpResponse exchange(ClassicHttpRequest request) throws IOException, HttpException {
        try {
            http.sendRequestHeader(request);
            http.sendRequestEntity(request);
            http.flush();
        } catch (SocketException cutShort) {
            // A server that refuses a large body answers and hangs up, and its answer says more than a broken pipe.
            ClassicHttpResponse refusal = receive(request);
            refusal.setHeader("Connection", "close");
            return refusal;
        }
        return receive(request);
    }

    void cutIfBusyFor(Duration timeout) {
        if (busy && System.nanoTime() - sinceNanos > timeout.toNanos()) {
            overdue = true;
            close();
        }
    }

    void close() {
        try {
            socket.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private ClassicHttpResponse receive(ClassicHttpRequest request) throws IOException, HttpException {
        ClassicHttpResponse response = http.receiveResponseHeader();
        if (response == null) {
            throw new IOException("the connection was closed before an answer");
        }
        if (MessageSupport.canResponseHaveBody(request.getMethod(), response)) {
            http.receiveResponseEntity(response);
        }
        return response;
    }
}
