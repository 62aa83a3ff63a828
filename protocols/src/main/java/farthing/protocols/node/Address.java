package farthing.protocols.node;

import farthing.protocols.data.InvalidInputException;

/** A host and a port. An IPv6 host keeps its brackets. */
public record Address(String host, int port) {
    public static Address parse(String text) {
        int colon = text.lastIndexOf(':');
        String port = text.substring(colon + 1).strip();
        String host = text.substring(0, Math.max(colon, 0)).strip();
        if (host.isEmpty() || !port.matches("[1-9][0-9]{0,4}") || Integer.parseInt(port) > 65_535) {
            throw new InvalidInputException("'" + text + "' is not HOST:PORT with a port from 1 to 65535");
        }
        return new Address(host, Integer.parseInt(port));
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
