package farthing.multijvm.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Hands out loopback ports below the kernel's ephemeral range, so that a restarted node finds its own still free. */
public final class Ports {
    private static final int FIRST = 12_000;
    private static final int COUNT = 20_000;

    /** A random start keeps test runs on one machine apart. */
    private static int offset = ThreadLocalRandom.current().nextInt(COUNT);

    private Ports() {}

    /** The first of some free ports in a row. */
    public static synchronized int take(int count) {
        for (int attempt = 0; attempt < COUNT; attempt++) {
            int first = FIRST + offset;
            offset = (offset + count) % COUNT;
            if (IntStream.range(first, first + count).allMatch(Ports::isFree)) {
                return first;
            }
        }
        throw new IllegalStateException("no " + count + " free ports in a row");
    }

    private static boolean isFree(int port) {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return probe.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
