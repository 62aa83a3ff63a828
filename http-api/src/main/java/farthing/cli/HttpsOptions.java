package farthing.cli;

import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that make a server speak HTTPS. */
final class HttpsOptions {
    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "Serve HTTPS with this PEM certificate and any intermediate ones.")
    private @Nullable String certificateFile;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            description = "Its PEM private key. Default: in the --tls-cert file.")
    private @Nullable String keyFile;

    /** Null for plain HTTP. */
    @Nullable
    SSLContext read() {
        if (certificateFile == null && keyFile != null) {
            throw new CommandException("--tls-key needs --tls-cert");
        }
        return certificateFile == null
                ? null
                : KeyFiles.read(certificateFile, keyFile).serverContext();
    }

    String scheme() {
        return certificateFile == null ? "http://" : "https://";
    }
}
