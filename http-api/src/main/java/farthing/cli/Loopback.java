package farthing.cli;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.node.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;

/** Checks the addresses that a node is given, before anything is stored or started. */
final class Loopback {
    private Loopback() {}

    /** The address in numbers, since nodes must spell each other's addresses alike. */
    static Address parse(String flag, String text) {
        try {
            Address given = Address.parse(text);
            InetAddress host = InetAddress.getByName(given.host());
            if (!host.isLoopbackAddress()) {
                throw new InvalidInputException(given
                        + " is not a loopback address; this release has no authentication, so nodes use only those");
            }
            return new Address(host.getAddress().length == 4 ? host.getHostAddress() : "[::1]", given.port());
        } catch (UnknownHostException unknown) {
            throw new CommandException(flag + ": unknown host in " + text);
        } catch (InvalidInputException mistake) {
            throw new CommandException(flag + ": " + mistake.getMessage());
        }
    }

    static void requireFree(Address address, String flag) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.setReuseAddress(true);
            probe.bind(new InetSocketAddress(address.host(), address.port()));
        } catch (IOException taken) {
            throw new CommandException(
                    "cannot listen on " + address + " (" + taken.getMessage() + "); choose another " + flag);
        }
    }
}
