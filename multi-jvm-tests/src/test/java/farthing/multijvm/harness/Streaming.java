package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Large requests over a plain socket, which can be as slow or as rude as a test needs. */
public record Streaming(Client client) {
    private static final int RECEIVE_BUFFER_BYTES = 256 << 10;

    /** Gives the status. */
    public int put(String bucket, String key, LargeValue value) throws IOException {
        try (Socket socket = request("PUT", bucket, key, value.size())) {
            byte[] buffer = new byte[1 << 16];
            InputStream body = value.open();
            for (int count = body.read(buffer); count > 0; count = body.read(buffer)) {
                socket.getOutputStream().write(buffer, 0, count);
            }
            return status(readHead(socket.getInputStream()));
        }
    }

    /** Sends the first half of a value, and hangs up. */
    public void dropHalfWay(String bucket, String key, LargeValue value) throws IOException {
        try (Socket socket = request("PUT", bucket, key, value.size())) {
            socket.getOutputStream().write(value.bytes(), 0, (int) value.size() / 2);
        }
    }

    /** Throws an IOException for a 503 or a connection that is cut short, and fails on anything else but one whole value. */
    public LargeValue get(String bucket, String key, Runnable afterEachBlock) throws IOException {
        try (Socket socket = request("GET", bucket, key, 0)) {
            InputStream in = new BufferedInputStream(socket.getInputStream());
            String head = readHead(in);
            if (status(head) == 503) {
                throw new IOException(head);
            }
            assertThat(head).startsWith("HTTP/1.1 200");
            Matcher length = Pattern.compile("Content-Length: (\\d+)").matcher(head);
            assertThat(length.find()).isTrue();
            return LargeValue.read(exactly(Long.parseLong(length.group(1)), in), afterEachBlock);
        }
    }

    private Socket request(String method, String bucket, String key, long length) throws IOException {
        Socket socket = new Socket();
        try {
            socket.setReceiveBufferSize(RECEIVE_BUFFER_BYTES);
            socket.setSoTimeout((int) Await.PATIENCE.toMillis());
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), client.port()));
            socket.getOutputStream()
                    .write((method + " /" + bucket + "/" + key + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: "
                                    + length + "\r\n\r\n")
                            .getBytes(UTF_8));
            return socket;
        } catch (IOException failure) {
            socket.close();
            throw failure;
        }
    }

    private static String readHead(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        InputStream unending = exactly(Long.MAX_VALUE, in);
        while (head.indexOf("\r\n\r\n") < 0) {
            head.append((char) unending.read());
        }
        return head.toString();
    }

    private static int status(String head) {
        return Integer.parseInt(head.substring(9, 12));
    }

    private static InputStream exactly(long length, InputStream in) {
        return new InputStream() {
            private long left = length;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] into, int offset, int wanted) throws IOException {
                if (left == 0) {
                    return -1;
                }
                int count = in.read(into, offset, (int) Math.min(wanted, left));
                if (count < 0) {
                    throw new EOFException("the response was cut short");
                }
                left -= count;
                return count;
            }
        };
    }
}
