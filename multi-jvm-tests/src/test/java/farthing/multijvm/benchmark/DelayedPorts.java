package farthing.multijvm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Relays between etcd's members, which delay each direction by half of the sites' round trip and count the bytes. */
final class DelayedPorts implements AutoCloseable {
    /** A member names itself in the head of each connection that carries Raft's messages. */
    private static final Pattern CALLER = Pattern.compile("(?i)X-PeerURLs: http://127\\.0\\.0\\.1:(\\d+)");

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    private record Piece(long dueNanos, ByteBuffer bytes) {}

    final List<Integer> called = new ArrayList<>();
    final List<Integer> listening = new ArrayList<>();
    final LongAdder bytes = new LongAdder();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Queue<AutoCloseable> sockets = new ConcurrentLinkedQueue<>();
    private final ToDoubleBiFunction<Integer, Integer> roundTripMs;

    DelayedPorts(int members, ToDoubleBiFunction<Integer, Integer> roundTripMs) throws IOException {
        this.roundTripMs = roundTripMs;
        for (int index = 0; index < members; index++) {
            int member = index;
            called.add(Ports.take(2));
            listening.add(called.get(member) + 1);
            ServerSocket server = new ServerSocket(called.get(member), 64, InetAddress.getLoopbackAddress());
            sockets.add(server);
            start(
                    () -> {
                        while (!server.isClosed()) {
                            Socket caller = server.accept();
                            start(() -> relay(caller, member), caller);
                        }
                    },
                    server);
        }
    }

    @Override
    public void close() {
        sockets.forEach(DelayedPorts::closeQuietly);
        threads.shutdownNow();
    }

    private void relay(Socket caller, int member) throws IOException, InterruptedException {
        ByteBuffer first = read(caller);
        Matcher named = CALLER.matcher(UTF_8.decode(first.duplicate()));
        long nanos = named.find()
                ? Math.round(
                        500_000 * roundTripMs.applyAsDouble(called.indexOf(Integer.valueOf(named.group(1))), member))
                : 0;
        Socket callee = new Socket(InetAddress.getLoopbackAddress(), listening.get(member));
        sockets.addAll(List.of(caller, callee));
        start(() -> pump(callee, caller, read(callee), nanos), callee);
        pump(caller, callee, first, nanos);
    }

    private void pump(Socket from, Socket to, ByteBuffer first, long nanos) throws IOException, InterruptedException {
        to.setTcpNoDelay(true);
        BlockingQueue<Piece> underWay = new ArrayBlockingQueue<>(4_096);
        start(
                () -> {
                    for (Piece piece = underWay.take(); piece.bytes().hasRemaining(); piece = underWay.take()) {
                        Await.pause(Duration.ofNanos(piece.dueNanos() - System.nanoTime()));
                        bytes.add(piece.bytes().remaining());
                        java.nio.channels.Channels.newChannel(to.getOutputStream())
                                .write(piece.bytes());
                    }
                },
                to);
        for (ByteBuffer next = first; ; next = read(from)) {
            boolean ended = !next.hasRemaining();
            underWay.put(new Piece(System.nanoTime() + nanos, next));
            if (ended) {
                Await.pause(Duration.ofNanos(2 * nanos));
                return;
            }
        }
    }

    /** Empty at the end. */
    private static ByteBuffer read(Socket socket) throws IOException {
        byte[] buffer = new byte[8 << 10];
        return ByteBuffer.wrap(buffer, 0, Math.max(0, socket.getInputStream().read(buffer)));
    }

    private void start(Work work, AutoCloseable socket) {
        threads.execute(() -> {
            try {
                work.run();
            } catch (IOException | InterruptedException hungUp) {
                // A member has closed its connection or is not up yet, and will call again.
            } finally {
                closeQuietly(socket);
            }
        });
    }

    private static void closeQuietly(AutoCloseable socket) {
        try {
            socket.close();
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }
}
