package farthing.bench;

import java.net.URI;

/** A node that takes a share of the load, in proportion to its weight. */
public record Endpoint(URI url, String site, double weight) {
    boolean isSecure() {
        return url.getScheme().equals("https");
    }

    int port() {
        int usual = isSecure() ? 443 : 80;
        return url.getPort() < 0 ? usual : url.getPort();
    }
}
