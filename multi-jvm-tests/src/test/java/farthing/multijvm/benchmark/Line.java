package farthing.multijvm.benchmark;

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
    private final String authorization;

    Line(int port, AccessKey key) {
        host = "127.0.0.1:" + port;
        authorization = key.basic();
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
        ClassicHttpRequest request = new BasicClassicHttpRequest("PUT", path);
        request.addHeader("Content-Length", value.length);
        request.setEntity(new ByteArrayEntity(value, null));
        exchange(request);
    }

    @Override
    public void close() {
        try {
            http.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private byte[] exchange(ClassicHttpRequest request) {
        request.addHeader("Host", host);
        request.addHeader("Authorization", authorization);
        try {
            http.sendRequestHeader(request);
            http.sendRequestEntity(request);
            http.flush();
            ClassicHttpResponse response = http.receiveResponseHeader();
            http.receiveResponseEntity(response);
            if (response.getCode() != 200) {
                throw new AssertionError(request + " got " + EntityUtils.toString(response.getEntity()));
            }
            return EntityUtils.toByteArray(response.getEntity());
        } catch (IOException | HttpException failure) {
            throw new AssertionError(request + " got no answer", failure);
        }
    }
}
