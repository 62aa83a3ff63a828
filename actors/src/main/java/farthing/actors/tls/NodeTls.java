package farthing.actors.tls;

import farthing.protocols.data.InvalidInputException;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import org.apache.pekko.remote.artery.tcp.SSLEngineProvider;
import scala.Option;

/**
 * Mutual TLS for Artery. A certificate of the cluster's CA is what makes a node a member. Its names are not compared
 * with addresses, since a connection that comes in has none to compare, and any member may send anything.
 */
public final class NodeTls implements SSLEngineProvider {
    private final SSLContext context;

    /** Throws {@link InvalidInputException} if nodes with these authorities would refuse the certificate. */
    public NodeTls(CertifiedKey own, Authorities authorities) {
        ClusterTrust trust = new ClusterTrust(authorities);
        try {
            trust.checkNode(own.chain());
        } catch (CertificateException unfit) {
            throw new InvalidInputException(String.valueOf(unfit.getMessage()));
        }
        this.context = own.context(trust);
        // A resumed session would skip the check of certificates that may have expired since.
        context.getClientSessionContext().setSessionTimeout(1);
        context.getServerSessionContext().setSessionTimeout(1);
    }

    SSLContext context() {
        return context;
    }

    @Override
    public SSLEngine createServerSSLEngine(String host, int port) {
        SSLEngine engine = engine(false);
        engine.setNeedClientAuth(true);
        return engine;
    }

    @Override
    public SSLEngine createClientSSLEngine(String host, int port) {
        return engine(true);
    }

    /** The handshake has verified all there is. */
    @Override
    public Option<Throwable> verifyClientSession(String host, SSLSession session) {
        return Option.empty();
    }

    @Override
    public Option<Throwable> verifyServerSession(String host, SSLSession session) {
        return Option.empty();
    }

    private SSLEngine engine(boolean client) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(client);
        engine.setEnabledProtocols(new String[] {"TLSv1.3"});
        return engine;
    }
}
