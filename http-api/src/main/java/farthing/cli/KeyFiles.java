package farthing.cli;

import farthing.actors.tls.CertifiedKey;
import farthing.actors.tls.EncodedKey;
import farthing.actors.tls.Pem;
import farthing.protocols.data.InvalidInputException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a certificate and its key from the files that a user named. */
final class KeyFiles {
    private static final Logger LOG = LoggerFactory.getLogger(KeyFiles.class);
    private static final Duration EXPIRY_NOTICE = Duration.ofDays(14);

    private record Contents(List<X509Certificate> certificates, EncodedKey key) {}

    private KeyFiles() {}

    /** Without a key file, the key is in the certificate's. */
    static CertifiedKey read(String certificateFile, @Nullable String keyFile) {
        Contents contents = keyFile == null
                ? UserFile.parse(
                        certificateFile,
                        Pem.MAX_BYTES,
                        file -> new Contents(Pem.certificates(file), Pem.privateKey(file)))
                : new Contents(
                        UserFile.parse(certificateFile, Pem.MAX_BYTES, Pem::certificates),
                        UserFile.parse(keyFile, Pem.MAX_BYTES, Pem::privateKey));
        Instant now = Instant.now();
        try {
            CertifiedKey key = CertifiedKey.of(contents.key(), contents.certificates(), now);
            if (key.expiry().isBefore(now.plus(EXPIRY_NOTICE))) {
                LOG.warn("The certificate in {} expires at {}", Table.printable(certificateFile), key.expiry());
            }
            return key;
        } catch (InvalidInputException unfit) {
            throw new CommandException(
                    certificateFile + (keyFile == null ? "" : " with " + keyFile) + ": " + unfit.getMessage());
        }
    }
}
