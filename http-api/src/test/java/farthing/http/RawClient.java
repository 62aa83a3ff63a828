package farthing.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Json;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One connection on which a test controls every byte. In its texts, a character is a byte. */
final class RawClient implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 20_000;

    private final Socket socket;
    private final InputStream input;

    record Received(int status, Map<String, String> headers, String body) {
        String header(String lowerCaseName) {
            return headers.get(lowerCaseName);
        }

        JsonNode json() {
            return Json.parse(body.getBytes(ISO_8859_1));
        }

        /** The status and the error's code, from XML or JSON. */
        String error() {
            Matcher code = Pattern.compile("(?:<Code>|\"code\": \")(\\w+)").matcher(body);
            return status + " " + (code.find() ? code.group(1) : body);
        }
    }

    RawClient(int port) throws IOException {
        this(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    RawClient(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(PATIENCE_MILLIS);
        socket.setTcpNoDelay(true);
        input = new BufferedInputStream(socket.getInputStream());
    }

    static String head(String methodAndTarget, String... headers) {
        return methodAndTarget + " HTTP/1.1\r\nHost: localhost\r\n"
                + Arrays.stream(headers).map(header -> header + "\r\n").collect(Collectors.joining()) + "\r\n";
    }

    RawClient send(String bytes) throws IOException {
        socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
        return this;
    }

    RawClient endOutput() throws IOException {
        socket.shutdownOutput();
        return this;
    }

    /** Makes closing reset the connection, as the end of a killed process may. */
    void resetOnClose() throws IOException {
        socket.setSoLinger(true, 0);
    }

    boolean hasAnswer() throws IOException {
        return input.available() > 0;
    }

    boolean isClosedByServer() throws IOException {
        return input.read() < 0;
    }

    Received receive() throws IOException {
        Received head = receiveHead();
        int length = head.status() == 304 ? 0 : Integer.parseInt(head.headers().getOrDefault("content-length", "0"));
        return new Received(head.status(), head.headers(), new String(input.readNBytes(length), ISO_8859_1));
    }

    String read(int bytes) throws IOException {
        return new String(input.readNBytes(bytes), ISO_8859_1);
    }

    String chunk() throws IOException {
        String chunk = read(Integer.parseInt(line(), 16));
        line();
        return chunk;
    }

    String remainingChunks() throws IOException {
        StringBuilder text = new StringBuilder();
        for (String chunk = chunk(); !chunk.isEmpty(); chunk = chunk()) {
            text.append(chunk);
        }
        return text.toString();
    }

    Received receiveHead() throws IOException {
        int status = Integer.parseInt(line().split(" ", -1)[1]);
        Map<String, String> headers = new TreeMap<>();
        for (String line = line(); !line.isEmpty(); line = line()) {
            String[] parts = line.split(": ", 2);
            assertThat(headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1]))
                    .as("an earlier " + line)
                    .isNull();
        }
        return new Received(status, headers, "");
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = input.read(); next != '\n'; next = input.read()) {
            if (next < 0) {
                throw new IOException("the server closed the connection");
            }
            line.append((char) next);
        }
        return line.substring(0, line.length() - 1);
    }
}
