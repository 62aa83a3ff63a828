package farthing.actors.tls;

import farthing.protocols.node.Address;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Tries a handshake with a node, to find out whether TLS is what keeps the two apart. */
final class TlsProbe {
    private static final int ANSWER_MILLIS = 3_000;
    private static final int VERDICT_MILLIS = 1_000;

    /** Being asked at all shows that the peer speaks TLS. */
    private static final class TrustingNobody implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String keyExchange) throws CertificateException {
            throw new CertificateException("it uses TLS, and this node was started without --node-cert and --node-ca");
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String keyExchange) throws CertificateException {
            checkClientTrusted(chain, keyExchange);
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }

    private TlsProbe() {}

    /** Blocks for some seconds at most. A node that is down, slow or in agreement gives nothing. */
    static Optional<String> findMismatch(Address peer, @Nullable NodeTls own) {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
            socket.connect(new InetSocketAddress(peer.host(), peer.port()), ANSWER_MILLIS);
            socket.setSoTimeout(ANSWER_MILLIS);
            SSLContext context = own == null ? Authorities.clientContext(new TrustingNobody()) : own.context();
            SSLSocket secured = (SSLSocket) context.getSocketFactory().createSocket(socket, null, peer.port(), true);
            return own == null ? askWithoutTls(secured) : askWithTls(secured);
        } catch (IOException unreachable) {
            return Optional.empty();
        }
    }

    private static Optional<String> askWithoutTls(SSLSocket socket) {
        try {
            socket.startHandshake();
            return Optional.empty();
        } catch (IOException failure) {
            return refusal(failure);
        }
    }

    private static Optional<String> askWithTls(SSLSocket socket) {
        boolean shaken = false;
        try {
            socket.startHandshake();
            shaken = true;
            // In TLS 1.3 the client is done before it has been judged. A node that accepts it says nothing.
            socket.setSoTimeout(VERDICT_MILLIS);
            if (socket.getInputStream().read() >= 0) {
                return Optional.of("what answers there is not a node's --bind port");
            }
        } catch (SocketTimeoutException silent) {
            return Optional.empty();
        } catch (IOException failure) {
            if (!shaken) {
                return refusal(failure)
                        .or(() -> Optional.of("it does not answer in TLS; was it started without --node-cert?"));
            }
        }
        return Optional.of("it refuses this node's certificate, which has expired or is not of a CA in its --node-ca");
    }

    /** Why this side refused the peer's certificate, if it came to that. */
    private static Optional<String> refusal(IOException failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(CertificateException.class::isInstance)
                .findFirst()
                .map(Throwable::getMessage);
    }
}
