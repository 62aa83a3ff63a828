package farthing.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.actors.tls.Authorities;
import farthing.actors.tls.CertifiedKey;
import farthing.actors.tls.NodeTls;
import farthing.http.Issued;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyFilesTest {
    private static final Issued AUTHORITY = Issued.authority("authority");
    private static final Issued NODE = AUTHORITY.issue("node");

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"RSA", "EC"})
    void readsKeysInBothEncodings(String algorithm) throws IOException {
        Issued node = AUTHORITY.issue("node", algorithm, Instant.now());
        assertThat(node.traditionalPem()).contains("BEGIN " + algorithm + " PRIVATE KEY");
        for (String key : List.of(node.pkcs8Pem(), node.traditionalPem())) {
            assertThat(read(node.certificatePem(), key).expiry()).isEqualTo(expiryOf(node));
        }
    }

    @Test
    void readsOneFileAsToolsAndEditorsLeaveIt() throws IOException {
        String text =
                "Bag Attributes\n    friendlyName: Zoë\n" + NODE.pkcs8Pem() + "subject=node\n" + NODE.certificatePem();
        for (byte[] file : List.of(
                ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8),
                text.getBytes(UTF_16),
                text.indent(4).stripTrailing().getBytes(UTF_8))) {
            assertThat(KeyFiles.read(write(file), null).expiry()).isEqualTo(expiryOf(NODE));
        }
    }

    @Test
    void ordersAChainAndAcceptsAnyOfSeveralAuthorities() throws IOException {
        Issued intermediate = AUTHORITY.issue("intermediate");
        Issued node = intermediate.issue("node", "Ed25519", Instant.now().plusSeconds(3600));
        CertifiedKey key = read(intermediate.certificatePem() + node.certificatePem(), node.pkcs8Pem());
        String both = Issued.authority("next").certificatePem() + AUTHORITY.certificatePem();
        assertThat(key.expiry()).isEqualTo(expiryOf(node));
        assertThat(new NodeTls(key, Authorities.read(both.getBytes(UTF_8)))
                        .createServerSSLEngine("127.0.0.1", 1)
                        .getNeedClientAuth())
                .isTrue();
    }

    @Test
    void namesWhatIsWrongWithTheFiles() throws Exception {
        String certificate = NODE.certificatePem();
        String key = NODE.pkcs8Pem();
        assertRefused(certificate, AUTHORITY.pkcs8Pem(), "does not belong to the certificate 'CN=node'");
        assertRefused(certificate, NODE.traditionalPem().replace("KEY-----\nM", "KEY-----\nN"), "does not belong");
        assertRefused(certificate, key.replace("PRIVATE", "ENCRYPTED PRIVATE"), "is encrypted");
        assertRefused(
                certificate,
                key.replaceFirst("\n", "\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\n"),
                "is encrypted");
        assertRefused(certificate, key + key, "2 private keys");
        assertRefused(key, certificate, "only PRIVATE KEY");
        assertRefused(certificate.substring(0, 200), key, "cut short");
        assertRefused(certificate.replace("\nMI", "\n!I"), key, "not base64");
        assertRefused("", key, "holds no PEM block");
        String binary = write(NODE.certificate().getEncoded());
        assertThatThrownBy(() -> KeyFiles.read(binary, null)).hasMessageContaining("convert it to PEM");
        assertThatThrownBy(() -> KeyFiles.read(binary + ".absent", null)).hasMessageEndingWith("no such file");
    }

    @Test
    void refusesACertificateOutsideItsTime() {
        Issued old = AUTHORITY.issue("old", "EC", Instant.now().minus(Duration.ofDays(200)));
        Issued early = AUTHORITY.issue("early", "EC", Instant.now().plus(Duration.ofDays(200)));
        assertRefused(old.certificatePem(), old.pkcs8Pem(), "'CN=old' expired at " + expiryOf(old));
        assertRefused(early.certificatePem(), early.pkcs8Pem(), "is not valid before");
    }

    @Test
    void refusesANodeCertificateThatItsPeersWouldRefuse() {
        assertThatThrownBy(() -> new NodeTls(
                        NODE.certifiedKey(), Issued.authority("other").asAuthorities()))
                .hasMessageContaining("issued by 'CN=authority', does not verify");
        assertThatThrownBy(() -> new NodeTls(
                        NODE.certifiedKey(), Issued.authority("authority").asAuthorities()))
                .hasMessageContaining("does not verify");
        Issued server = AUTHORITY.issue("server", "EC", Instant.now(), KeyPurposeId.id_kp_serverAuth);
        assertThatThrownBy(() -> new NodeTls(server.certifiedKey(), AUTHORITY.asAuthorities()))
                .hasMessageContaining("clientAuth");
    }

    private static Instant expiryOf(Issued issued) {
        return issued.certificate().getNotAfter().toInstant();
    }

    private void assertRefused(String certificate, String key, String cause) {
        assertThatThrownBy(() -> read(certificate, key))
                .hasMessageStartingWith(folder.toString())
                .hasMessageContaining(cause);
    }

    private CertifiedKey read(String certificate, String key) throws IOException {
        return KeyFiles.read(write(certificate.getBytes(UTF_8)), write(key.getBytes(UTF_8)));
    }

    private String write(byte[] contents) throws IOException {
        return Files.write(Files.createTempFile(folder, "file", ".pem"), contents)
                .toString();
    }
}
