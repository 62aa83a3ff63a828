package farthing.actors.tls;

import farthing.actors.runtime.RareWarning;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.stream.Stream;
import javax.net.ssl.X509TrustManager;
import org.slf4j.LoggerFactory;

/** The JDK's check of a certificate against the cluster's CA, with refusals in plain words. */
final class ClusterTrust implements X509TrustManager {
    private final X509TrustManager checker;
    private final RareWarning refusals =
            new RareWarning(LoggerFactory.getLogger(ClusterTrust.class), "Refused a connection from another node");

    ClusterTrust(Authorities authorities) {
        this.checker = authorities.trustManager();
    }

    /** A node both makes and accepts connections, so its certificate must do for both. */
    void checkNode(X509Certificate[] chain) throws CertificateException {
        try {
            checker.checkClientTrusted(chain, "UNKNOWN");
            checker.checkServerTrusted(chain, "UNKNOWN");
        } catch (CertificateException failure) {
            throw new CertificateException(explain(chain, failure));
        }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String keyExchange) throws CertificateException {
        try {
            checkNode(chain);
        } catch (CertificateException failure) {
            refusals.report(failure);
            throw failure;
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String keyExchange) throws CertificateException {
        checkNode(chain);
    }

    /** Naming no issuer makes a stranger show its certificate, so that the log can say whose it is. */
    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }

    private static String explain(X509Certificate[] chain, CertificateException failure) {
        String certificate = "the certificate " + Certificates.name(chain[0]);
        if (failure.getCause() instanceof CertPathBuilderException
                || failure.getCause() instanceof CertPathValidatorException) {
            return Stream.of(chain)
                    .flatMap(link -> Certificates.outOfDate(link, Instant.now()).stream())
                    .findFirst()
                    .orElse(certificate + ", issued by " + Certificates.issuer(chain[0])
                            + ", does not verify against the CA in --node-ca");
        }
        return certificate + " must allow both serverAuth and clientAuth (" + failure.getMessage() + ")";
    }
}
