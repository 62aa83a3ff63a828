package farthing.actors.origin;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of the web that a cache bucket may read: one scheme, host and port, and the paths under one folder. */
public final class OriginUrl {
    private static final int MAX_LENGTH = 1_024;
    private static final HexFormat HEX = HexFormat.of().withUpperCase().withPrefix("%");

    /** Also where a server takes a backslash for a slash, or drops what follows a semicolon, or trailing blanks. */
    private static final Pattern DOT_SEGMENT = Pattern.compile("(?s)(^|[/\\\\])\\.{1,2}[\\x00-\\x20]*($|[/\\\\;])");

    /** A server or a proxy before it may decode twice. */
    private static final Pattern ESCAPE = Pattern.compile("(?i)%(25)*(2e|2f|5c|3b)");

    private final URI base;

    private OriginUrl(URI base) {
        this.base = base;
    }

    public static OriginUrl parse(String text) {
        URI given = uriOf(text).orElse(null);
        if (given == null
                || text.length() > MAX_LENGTH
                || !isWeb(given)
                || given.getRawQuery() != null
                || given.getRawFragment() != null
                || climbs(given.getRawPath())) {
            throw new InvalidInputException("must be an http or https URL of up to " + MAX_LENGTH
                    + " characters, without a user, a query, a fragment or dots for folders");
        }
        return new OriginUrl(URI.create(given.toASCIIString() + (text.endsWith("/") ? "" : "/")));
    }

    /** Empty for a key that could lead out of the folder. */
    public Optional<URI> of(Key key) {
        if (climbs(key.toString())) {
            return Optional.empty();
        }
        StringBuilder path = new StringBuilder();
        for (byte next : key.bytes().array()) {
            boolean plain = next > 0 && (Character.isLetterOrDigit(next) || "/-._~".indexOf(next) >= 0);
            path.append(plain ? Character.toString(next) : HEX.formatHex(new byte[] {next}));
        }
        return Optional.of(URI.create(base + path.toString()));
    }

    /** Empty if the redirect leads outside. */
    public Optional<URI> follow(URI from, String location) {
        // Java would resolve a bare query against the folder, and so drop the file's name.
        return uriOf(location.startsWith("?") ? from.toString().split("[?#]", 2)[0] + location : location)
                .map(from::resolve)
                .filter(to -> isWeb(to)
                        && to.getScheme().equalsIgnoreCase(base.getScheme())
                        && to.getHost().equalsIgnoreCase(base.getHost())
                        && portOf(to) == portOf(base)
                        && to.getRawPath().startsWith(base.getRawPath())
                        && !climbs(to.getRawPath())
                        && !climbs(to.getPath()));
    }

    private static boolean climbs(String path) {
        return DOT_SEGMENT
                .matcher(ESCAPE.matcher(path)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(2))))))
                .find();
    }

    private static boolean isWeb(URI uri) {
        return uri.getScheme() != null
                && uri.getScheme().matches("(?i)https?")
                && uri.getHost() != null
                && uri.getRawUserInfo() == null
                && uri.getPort() <= 65_535;
    }

    private static int portOf(URI uri) {
        if (uri.getPort() >= 0) {
            return uri.getPort();
        }
        return uri.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    }

    private static Optional<URI> uriOf(String text) {
        try {
            return Optional.of(new URI(text));
        } catch (URISyntaxException malformed) {
            return Optional.empty();
        }
    }
}
