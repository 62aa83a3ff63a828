package farthing.cli;

import farthing.actors.tls.Authorities;
import farthing.actors.tls.CertifiedKey;
import farthing.actors.tls.NodeTls;
import farthing.actors.tls.Pem;
import farthing.protocols.data.InvalidInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for mutual TLS between nodes. */
final class NodeTlsOptions {
    @Option(
            names = "--node-cert",
            paramLabel = "FILE",
            description = "Use mutual TLS between nodes, with this PEM certificate and any intermediate ones.")
    private @Nullable String certificateFile;

    @Option(
            names = "--node-key",
            paramLabel = "FILE",
            description = "Its PEM private key. Default: in the --node-cert file.")
    private @Nullable String keyFile;

    @Option(
            names = "--node-ca",
            paramLabel = "FILE",
            description = "The PEM certificates of the cluster's CA. Whoever has a certificate from it can join.")
    private @Nullable String authorityFile;

    /** Null if nodes talk without TLS. */
    @Nullable
    NodeTls read() {
        if (certificateFile == null && keyFile == null && authorityFile == null) {
            return null;
        } else if (certificateFile == null || authorityFile == null) {
            throw new CommandException("TLS between nodes needs both --node-cert and --node-ca");
        }
        CertifiedKey own = KeyFiles.read(certificateFile, keyFile);
        Authorities authorities = UserFile.parse(authorityFile, Pem.MAX_BYTES, Authorities::read);
        try {
            return new NodeTls(own, authorities);
        } catch (InvalidInputException unfit) {
            throw new CommandException(certificateFile + ": " + unfit.getMessage());
        }
    }
}
