package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** A CA and one certificate of it for 127.0.0.1, made with the JDK's keytool. */
public final class Authority {
    private static final String PASSWORD = "password";

    private final Path folder;
    private final TrustManagerFactory managers;
    private final SSLContext trust;

    public Authority(Path folder) throws IOException, GeneralSecurityException {
        this.folder = folder;
        generate("-alias", "ca", "-dname", "CN=" + folder.getFileName() + " CA", "-ext", "bc:c");
        generate("-alias", "node", "-dname", "CN=" + folder.getFileName(), "-signer", "ca", "-ext", "san=ip:127.0.0.1");
        KeyStore store = KeyStore.getInstance(folder.resolve("store").toFile(), PASSWORD.toCharArray());
        Certificate authority = store.getCertificate("ca");
        Disk.write(authorityFile(), pem("CERTIFICATE", authority.getEncoded()));
        Disk.write(
                nodeFile(),
                pem("CERTIFICATE", store.getCertificate("node").getEncoded())
                        + pem(
                                "PRIVATE KEY",
                                store.getKey("node", PASSWORD.toCharArray()).getEncoded()));
        managers = TrustManagerFactory.getInstance("PKIX");
        managers.init(store);
        trust = SSLContext.getInstance("TLS");
        trust.init(null, managers.getTrustManagers(), null);
    }

    public Path authorityFile() {
        return folder.resolve("ca.pem");
    }

    /** The certificate with its key. */
    public Path nodeFile() {
        return folder.resolve("node.pem");
    }

    public SSLContext trust() {
        return trust;
    }

    public TrustManager[] trustManagers() {
        return managers.getTrustManagers();
    }

    private void generate(String... flags) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        command.addAll(List.of("-J-XX:TieredStopAtLevel=1", "-genkeypair", "-keyalg", "EC", "-validity", "100"));
        command.addAll(List.of("-keystore", "store", "-storepass", PASSWORD));
        command.addAll(List.of(flags));
        Path output = folder.resolve("keytool.out");
        try (Program keytool = new Program(command, folder, output, output)) {
            assertThat(keytool.awaitExit()).as(() -> Disk.read(output)).isZero();
        }
    }

    private static String pem(String label, byte[] contents) {
        return "-----BEGIN " + label + "-----\n" + Base64.getMimeEncoder().encodeToString(contents) + "\n-----END "
                + label + "-----\n";
    }
}
