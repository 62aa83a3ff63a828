package farthing.cli;

import farthing.actors.tls.Authorities;
import farthing.bench.Access;
import farthing.bench.Endpoint;
import farthing.http.auth.Credentials;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that {@code bench} and {@code tune train} send their load to, each given as URL[=WEIGHT]. */
final class LoadTargets {
    static final String HELP = "The nodes to load, each in proportion to its weight. Default: "
            + AdminOptions.ENDPOINT_VARIABLE + ", or else " + AdminOptions.DEFAULT_ENDPOINT + ".";

    private LoadTargets() {}

    static List<String> orDefault(List<String> given) {
        return given.isEmpty() ? List.of(AdminOptions.defaultEndpoint()) : given;
    }

    /** Asks each node for its site. */
    static List<Endpoint> reach(List<String> given, @Nullable Authorities authorities) {
        return given.stream().map(text -> reach(text, authorities)).toList();
    }

    static Access access(@Nullable Authorities authorities) {
        return new Access(
                Credentials.ofRoot(System.getenv()).orElse(null),
                authorities == null ? null : authorities.clientContext());
    }

    private static Endpoint reach(String text, @Nullable Authorities authorities) {
        String[] parts = text.split("=", 2);
        String weight = parts.length == 1 ? "1" : parts[1].strip();
        if (!weight.matches("[0-9]{1,9}(\\.[0-9]{1,9})?") || Double.parseDouble(weight) == 0) {
            throw new CommandException("the weight in '" + text + "' must be a number above 0");
        }
        AdminClient node = new AdminClient(parts[0], authorities);
        return new Endpoint(
                URI.create(node.endpoint()), node.get("health").path("site").asText(), Double.parseDouble(weight));
    }
}
