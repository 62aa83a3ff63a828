package farthing.cli;

import farthing.protocols.node.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a node listens and whom it calls, which decides what must protect it.
 *
 * @param http null for a cache-only node
 * @param advertised where other nodes reach it
 */
record Exposure(@Nullable Address http, Address bind, Address advertised, List<Address> seeds) {
    static Exposure parse(@Nullable String http, String bind, @Nullable String advertise, List<String> seeds) {
        Address listening = Addresses.parse("--bind", bind);
        if (advertise == null && Addresses.isWildcard(listening)) {
            throw new CommandException(
                    "--bind " + listening + " needs --advertise HOST:PORT, where other nodes reach this one");
        }
        Address serving = http == null ? null : Addresses.parse("--http", http);
        if (serving != null
                && serving.port() == listening.port()
                && (serving.equals(listening) || Addresses.isWildcard(serving) || Addresses.isWildcard(listening))) {
            throw new CommandException("--http and --bind need different ports");
        }
        return new Exposure(
                serving,
                listening,
                advertise == null ? listening : Addresses.parseReachable("--advertise", advertise),
                seeds.stream()
                        .map(seed -> Addresses.parseReachable("--seeds", seed))
                        .toList());
    }

    /** Throws if the node would reach beyond loopback without both protections. */
    void requireProtection(boolean rootCredentials, boolean nodeTls, boolean trustedNetwork) {
        List<String> missing = new ArrayList<>();
        if (!rootCredentials) {
            missing.add("root credentials (FARTHING_ROOT_KEY and FARTHING_ROOT_SECRET)");
        }
        if (!nodeTls) {
            missing.add("TLS between nodes (--node-cert, --node-key and --node-ca)");
        }
        Optional<String> exposed = firstBeyondLoopback();
        if (exposed.isPresent() && !missing.isEmpty() && !trustedNetwork) {
            throw new CommandException(exposed.get() + " is not a loopback address, so this node needs "
                    + String.join(" and ", missing)
                    + "; or give --trusted-network if everyone on the network may read and change all data");
        }
    }

    private Optional<String> firstBeyondLoopback() {
        return Stream.concat(
                        Stream.concat(
                                Stream.ofNullable(http).map(address -> Map.entry("--http", address)),
                                Stream.of(Map.entry("--bind", bind), Map.entry("--advertise", advertised))),
                        seeds.stream().map(seed -> Map.entry("--seeds", seed)))
                .filter(flag -> !Addresses.isLoopback(flag.getValue()))
                .map(flag -> flag.getKey() + " " + flag.getValue())
                .findFirst();
    }
}
