package farthing.actors.tls;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;

/** Words about certificates, for operators. */
final class Certificates {
    private static final int MAX_NAME_CHARACTERS = 200;

    private Certificates() {}

    static String name(X509Certificate certificate) {
        return quoted(certificate.getSubjectX500Principal());
    }

    static String issuer(X509Certificate certificate) {
        return quoted(certificate.getIssuerX500Principal());
    }

    static Optional<String> outOfDate(X509Certificate certificate, Instant now) {
        Instant start = certificate.getNotBefore().toInstant();
        Instant end = certificate.getNotAfter().toInstant();
        if (now.isAfter(end)) {
            return Optional.of("the certificate " + name(certificate) + " expired at " + end);
        }
        return now.isBefore(start)
                ? Optional.of("the certificate " + name(certificate) + " is not valid before " + start)
                : Optional.empty();
    }

    /** A stranger chooses these names, and they go into the log. */
    private static String quoted(X500Principal principal) {
        String name = principal.getName().replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
        return "'" + name.substring(0, Math.min(name.length(), MAX_NAME_CHARACTERS)) + "'";
    }
}
