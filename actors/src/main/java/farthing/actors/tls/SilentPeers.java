package farthing.actors.tls;

import farthing.actors.runtime.Clock;
import farthing.protocols.node.Address;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs why a node stays silent if TLS is the reason. To Artery, a failed handshake is just a node that is down. */
public final class SilentPeers {
    private static final Logger LOG = LoggerFactory.getLogger(SilentPeers.class);
    private static final long PAUSE_MILLIS = 2_000;
    private static final long PAUSE_ONCE_EXPLAINED_MILLIS = 60_000;
    private static final int MAX_ADDRESSES = 1024;

    private final @Nullable NodeTls own;
    private final Map<Address, Peer> peers = new ConcurrentHashMap<>();

    private static final class Peer {
        private volatile long lookAt = Clock.now() + PAUSE_MILLIS;
        private final AtomicBoolean probing = new AtomicBoolean();
        private volatile boolean silent;
        private volatile Optional<String> finding = Optional.empty();
    }

    public SilentPeers(@Nullable NodeTls own) {
        this.own = own;
    }

    /** Notes that something was sent to an address. It never blocks. */
    public void sentTo(Address address, Predicate<Address> isUp) {
        Peer peer = peers.get(address);
        if (peer == null) {
            if (peers.size() >= MAX_ADDRESSES) {
                peers.clear();
            }
            peers.put(address, new Peer());
        } else if (Clock.now() >= peer.lookAt) {
            peer.lookAt = Clock.now() + PAUSE_MILLIS;
            boolean wasSilent = peer.silent;
            peer.silent = !isUp.test(address);
            if (!peer.silent) {
                peer.finding = Optional.empty();
            } else if (wasSilent && peer.probing.compareAndSet(false, true)) {
                Thread thread = new Thread(() -> probe(address, peer), "farthing-tls-probe");
                thread.setDaemon(true);
                thread.start();
            }
        }
    }

    /** A node that dies in mid-handshake looks like one that refuses it, so a finding counts when it repeats. */
    private void probe(Address address, Peer peer) {
        try {
            Optional<String> finding = TlsProbe.findMismatch(address, own);
            if (finding.isPresent() && finding.equals(peer.finding)) {
                LOG.warn("Cannot talk to the node at {}: {}", address, finding.get());
                peer.lookAt = Clock.now() + PAUSE_ONCE_EXPLAINED_MILLIS;
            }
            peer.finding = finding;
        } finally {
            peer.probing.set(false);
        }
    }
}
