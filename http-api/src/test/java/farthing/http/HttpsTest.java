package farthing.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class HttpsTest extends ServerFixture {
    private static final Issued AUTHORITY = Issued.authority("authority");
    private static final SSLContext SERVER =
            AUTHORITY.issue("node").certifiedKey().serverContext();

    @Override
    SSLContext tls() {
        return SERVER;
    }

    @Override
    RawClient connect() throws IOException {
        return connect(AUTHORITY, "TLSv1.3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void carriesLargeValuesAndClosesAfterTheLastByte(String protocol) throws IOException {
        String value = "0123456789".repeat(100_000);
        try (RawClient client = connect(AUTHORITY, protocol)) {
            client.send(RawClient.head("PUT /box/key", "Content-Length: " + value.length()) + value);
            assertThat(client.receive().status()).isEqualTo(200);
            client.send(RawClient.head("GET /box/key", "Connection: close"));
            assertThat(client.receive().body().equals(value)).isTrue();
            assertThat(client.isClosedByServer()).isTrue();
        }
    }

    @Test
    void plainHttpIsToldToUseHttpsAndLosesItsSlot() throws IOException {
        useLimits(1, 8 << 20, Duration.ofSeconds(30));
        try (RawClient plain = new RawClient(server.port())) {
            RawClient.Received answer =
                    plain.send(RawClient.head("GET /box/key")).receive();
            assertThat(answer.status()).isEqualTo(400);
            assertThat(answer.body()).contains("https://");
            assertThat(call("HEAD /box").status()).isEqualTo(200);
        }
    }

    @Test
    void failedHandshakesLoseTheirSlots() throws IOException {
        useLimits(1, 8 << 20, Duration.ofSeconds(30));
        assertThatThrownBy(() -> connect(Issued.authority("other"), "TLSv1.3").send("GET"))
                .isInstanceOf(SSLHandshakeException.class);
        try (RawClient garbled = new RawClient(server.port())) {
            garbled.send("\26\3\1\0\4junk");
            assertThat(call("HEAD /box").status()).isEqualTo(200);
        }
    }

    @Test
    void aDroppedConnectionStoresNothing() throws IOException {
        useLimits(1, 8 << 20, Duration.ofSeconds(30));
        try (RawClient client = connect()) {
            client.send(RawClient.head("PUT /box/key", "Content-Length: 10") + "half");
        }
        assertThat(call("GET /box/key").status()).isEqualTo(404);
    }

    @Test
    void stoppingClosesIdleAndUnshakenConnections() throws IOException {
        try (RawClient unshaken = new RawClient(server.port());
                RawClient idle = connect()) {
            unshaken.send("\26");
            assertThat(idle.send(RawClient.head("HEAD /box")).receiveHead().status())
                    .isEqualTo(200);
            assertThat(server.stop(Duration.ofMinutes(1))).succeedsWithin(Duration.ofSeconds(8));
            assertThat(idle.isClosedByServer()).isTrue();
        }
    }

    @Test
    void adminCommandsTrustTheNamedAuthority(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("ca.pem"), AUTHORITY.certificatePem())
                .toString();
        String port = ":" + server.port();
        assertThat(listBuckets("--endpoint", "https://127.0.0.1" + port, "--ca", file))
                .contains("box");
        assertThat(listBuckets("--endpoint", "https://127.0.0.1" + port))
                .hasLineCount(1)
                .contains("--ca");
        assertThat(listBuckets("--endpoint", "https://localhost" + port, "--ca", file))
                .contains("not valid for it");
        assertThat(listBuckets("--endpoint", "http://127.0.0.1" + port))
                .hasLineCount(1)
                .contains("https://");
    }

    private static String listBuckets(String... flags) {
        StringWriter output = new StringWriter();
        Main.run(
                new PrintWriter(output),
                new PrintWriter(output),
                Stream.concat(Stream.of("bucket", "list"), Stream.of(flags)).toArray(String[]::new));
        return output.toString();
    }

    private RawClient connect(Issued trusted, String protocol) throws IOException {
        SSLSocket socket = (SSLSocket) trusted.asAuthorities()
                .clientContext()
                .getSocketFactory()
                .createSocket(InetAddress.getLoopbackAddress(), server.port());
        socket.setEnabledProtocols(new String[] {protocol});
        return new RawClient(socket);
    }
}
