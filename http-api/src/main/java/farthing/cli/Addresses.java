package farthing.cli;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.node.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Checks the addresses that a node is given, before anything is stored or started. */
final class Addresses {
    private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    private static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern IPV6 = Pattern.compile("\\[[0-9a-f.]*:[0-9a-f:.]*]");
    private static final Pattern NAME = Pattern.compile("([a-z0-9][a-z0-9-]*\\.)*[a-z][a-z0-9-]*");

    private Addresses() {}

    /** The address in one spelling, since nodes must spell each other's alike. Names are kept, and not looked up. */
    static Address parse(String flag, String text) {
        try {
            Address given = Address.parse(text);
            return new Address(spell(given.host().toLowerCase(Locale.ROOT)), given.port());
        } catch (InvalidInputException mistake) {
            throw new CommandException(flag + ": " + mistake.getMessage());
        }
    }

    /** As {@link #parse}, for an address that other nodes connect to. */
    static Address parseReachable(String flag, String text) {
        Address address = parse(flag, text);
        if (isWildcard(address)) {
            throw new CommandException(flag + ": " + address + " names no machine");
        }
        return address;
    }

    /** A name is never taken for loopback, since what it stands for can change. */
    static boolean isLoopback(Address address) {
        return address.host().equals("[::1]")
                || (address.host().startsWith("127.")
                        && IPV4.matcher(address.host()).matches());
    }

    static boolean isWildcard(Address address) {
        return address.host().equals("0.0.0.0") || address.host().equals("[::]");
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

    private static String spell(String host) {
        if (host.equals("localhost")) {
            return "127.0.0.1";
        } else if (IPV4.matcher(host).matches() || NAME.matcher(host).matches()) {
            return host;
        }
        InvalidInputException malformed = new InvalidInputException(
                "'" + host + "' is not a host name, an IPv4 address, or an IPv6 address in brackets");
        if (!IPV6.matcher(host).matches()) {
            throw malformed;
        }
        try {
            InetAddress numbers = InetAddress.getByName(host);
            if (numbers.getAddress().length == 4) {
                return numbers.getHostAddress();
            } else if (numbers.isLoopbackAddress()) {
                return "[::1]";
            }
            return numbers.isAnyLocalAddress() ? "[::]" : "[" + numbers.getHostAddress() + "]";
        } catch (UnknownHostException notAnAddress) {
            throw malformed;
        }
    }
}
