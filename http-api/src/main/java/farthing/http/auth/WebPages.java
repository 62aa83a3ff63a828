package farthing.http.auth;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import java.util.regex.Pattern;

/**
 * Keeps web pages from using the authority of the browser that shows them: its place on the network, or a password that
 * it remembers. A stored page is foreign too, since objects are served in a sandbox that has no origin.
 */
final class WebPages {
    /** Hosts that no DNS server has a say in. */
    private static final Pattern FIXED_HOST =
            Pattern.compile("(?i)(([a-z0-9.-]+\\.)?localhost|[0-9]{1,3}(\\.[0-9]{1,3}){3}|\\[[0-9a-f:.]+])(:[0-9]+)?");

    /** Such as a container's name, which only the local network resolves. */
    private static final Pattern LOCAL_HOST = Pattern.compile("(?i)[a-z0-9_-]+(:[0-9]+)?");

    private WebPages() {}

    /** A browser names the page's origin on every request but a plain GET or HEAD, whose answer the page cannot read. */
    static void refuseForeignOrigin(Exchange exchange) {
        String origin = exchange.head().header("origin");
        String host = exchange.head().headers().getOrDefault("host", "");
        // Behind a proxy that ends TLS, the node's own pages are https although the connection is not.
        if (origin != null
                && !origin.equalsIgnoreCase("https://" + host)
                && (exchange.caller().tls() || !origin.equalsIgnoreCase("http://" + host))) {
            throw foreign();
        }
    }

    /** Also refuses links, images and scripts, where the browser tells of them. */
    static void refuseForeign(Exchange exchange) {
        refuseForeignOrigin(exchange);
        String site = exchange.head().header("sec-fetch-site");
        if (site != null && !site.equals("same-origin") && !site.equals("none")) {
            throw foreign();
        }
    }

    /** A page whose own name has been made to resolve to this node is of the same origin. TLS would show the fraud. */
    static void refuseRebinding(Exchange exchange) {
        String host = exchange.head().header("host");
        if (host != null
                && !exchange.caller().tls()
                && !FIXED_HOST.matcher(host).matches()
                && (exchange.caller().loopback() || !LOCAL_HOST.matcher(host).matches())) {
            throw new HttpException(
                    ErrorCode.ACCESS_DENIED,
                    "a node without root credentials must be addressed by its IP address or as localhost");
        }
    }

    /** Keeps an admin route's answer out of caches and other pages. */
    static void confine(Exchange exchange) {
        exchange.addHeader("Cache-Control", "no-store");
        exchange.addHeader("Cross-Origin-Resource-Policy", "same-origin");
        exchange.addHeader("X-Content-Type-Options", "nosniff");
        exchange.addHeader("X-Frame-Options", "DENY");
    }

    /** Lets any page use a presigned URL. With a wildcard origin, a browser adds no authority of its own. */
    static void share(Exchange exchange) {
        exchange.addHeader("Access-Control-Allow-Origin", "*");
        exchange.addHeader("Access-Control-Expose-Headers", "*");
    }

    static Response preflight(Exchange exchange) {
        exchange.addHeader("Access-Control-Allow-Methods", "GET, HEAD, PUT, POST, DELETE");
        exchange.addHeader("Access-Control-Allow-Headers", "*");
        return Response.empty(200);
    }

    private static HttpException foreign() {
        return new HttpException(ErrorCode.ACCESS_DENIED, "requests from web pages of other origins are refused");
    }
}
