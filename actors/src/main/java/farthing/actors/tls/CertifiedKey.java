package farthing.actors.tls;

import farthing.protocols.data.InvalidInputException;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/** A private key with its certificate, and those of the issuers that came with it. */
public final class CertifiedKey {
    private static final char[] NO_PASSWORD = {};

    private final PrivateKey key;
    private final List<X509Certificate> chain;

    private CertifiedKey(PrivateKey key, List<X509Certificate> chain) {
        this.key = key;
        this.chain = chain;
    }

    /**
     * Picks the key's certificate and its issuers from certificates in any order.
     *
     * @throws InvalidInputException if the key has none that is valid now
     */
    public static CertifiedKey of(EncodedKey encoded, List<X509Certificate> certificates, Instant now) {
        String problem = "the private key does not belong to the certificate " + Certificates.name(certificates.get(0))
                + ", or is damaged, or is on a curve that Java lacks";
        for (X509Certificate certificate : certificates) {
            Optional<PrivateKey> key = encoded.pairedWith(certificate.getPublicKey());
            if (key.isPresent()) {
                Optional<String> outOfDate = Certificates.outOfDate(certificate, now);
                if (outOfDate.isEmpty()) {
                    return new CertifiedKey(key.get(), chainFrom(certificate, certificates));
                }
                problem = outOfDate.get();
            }
        }
        throw new InvalidInputException(problem);
    }

    public Instant expiry() {
        return chain.get(0).getNotAfter().toInstant();
    }

    /** For a server that asks its clients for no certificate. */
    public SSLContext serverContext() {
        return context();
    }

    X509Certificate[] chain() {
        return chain.toArray(X509Certificate[]::new);
    }

    SSLContext context(TrustManager... trust) {
        try {
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("own", key, NO_PASSWORD, chain());
            KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
            keys.init(store, NO_PASSWORD);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust, null);
            return context;
        } catch (GeneralSecurityException | IOException failure) {
            throw new InvalidInputException("Java cannot use this key and certificate: " + failure.getMessage());
        }
    }

    private static List<X509Certificate> chainFrom(X509Certificate own, List<X509Certificate> certificates) {
        List<X509Certificate> chain = new ArrayList<>();
        Optional<X509Certificate> next = Optional.of(own);
        while (next.isPresent()) {
            X509Certificate last = next.get();
            chain.add(last);
            next = certificates.stream()
                    .filter(issuer -> !chain.contains(issuer)
                            && issuer.getSubjectX500Principal().equals(last.getIssuerX500Principal()))
                    .findFirst();
        }
        return chain;
    }
}
