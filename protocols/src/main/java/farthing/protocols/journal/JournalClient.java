package farthing.protocols.journal;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.journal.JournalMessage.NewerVoters;
import farthing.protocols.journal.JournalMessage.ToClient;
import farthing.protocols.journal.JournalMessage.ToVoter;
import farthing.protocols.journal.JournalResult.OfAppend;
import farthing.protocols.journal.JournalResult.OfConfirm;
import farthing.protocols.journal.JournalResult.OfRead;
import farthing.protocols.journal.JournalResult.OfReplace;
import farthing.protocols.journal.JournalResult.OfSnapshot;
import farthing.protocols.journal.JournalResult.Unavailable;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Appends to and reads the journal. Each operation calls its callback exactly once, from within a method of this
 * class, by the first tick after {@link #DEADLINE_MILLIS}. A callback may start further operations. Arguments out of
 * bounds throw {@link InvalidInputException} instead. Not thread-safe.
 */
public final class JournalClient {
    public static final long DEADLINE_MILLIS = 8_000;
    public static final int MAX_ENTRY_BYTES = 256 << 10;
    public static final int MAX_SNAPSHOT_BYTES = 8 << 20;
    public static final int MAX_STREAM_NAME_BYTES = 1_024;

    /** Beyond this many in progress, an operation is unavailable at once. */
    public static final int MAX_OPERATIONS = 4_096;

    /** What the caller does for a client. No method may call back into it. */
    public interface Effects {
        /** Sends a message, possibly to this very node. */
        void send(NodeId to, ToVoter message);

        /** The client has moved on to a newer set of voters. */
        void votersChanged(Voters voters);
    }

    private final ClientState state;
    private final OwnedSlots owned = new OwnedSlots();

    /**
     * Makes a client.
     *
     * @param boot differs from that of every other client that this node has had
     * @param known any set that has been the voters; if all its nodes are gone, {@link #learn} must bring a newer one
     */
    public JournalClient(NodeId self, long boot, Voters known, RandomGenerator random, Effects effects) {
        state = new ClientState(self, boot, known, random, effects);
    }

    public Voters voters() {
        return state.voters();
    }

    /** Takes note of voters that some client or voter has reported. An older set does no harm. */
    public void learn(Voters voters, long nowMillis) {
        state.learn(Lineage.of(voters), nowMillis);
    }

    /** Tries to fill a slot. It takes one round if this client won the slot before, and otherwise two. */
    public void append(String stream, long sequence, Bytes bytes, long nowMillis, Consumer<OfAppend> callback) {
        checkRecord("entry", stream, sequence, bytes, MAX_ENTRY_BYTES);
        Proposal proposal = new Proposal(sequence, state.newTicket(), bytes);
        start(new AppendOperation(state, owned, stream, proposal, nowMillis, callback), nowMillis);
    }

    /** Returns only chosen values, among them every append that was written before this call. */
    public void read(String stream, long nowMillis, Consumer<OfRead> callback) {
        readAfter(stream, 0, nowMillis, callback);
    }

    /** The same, for a caller that has the stream up to {@code after}: nothing that early is sent or returned. */
    public void readAfter(String stream, long after, long nowMillis, Consumer<OfRead> callback) {
        checkStream(stream);
        start(new ReadOperation(state, stream, after, nowMillis, callback), nowMillis);
    }

    /** Replaces the slots up to {@code sequence}, all of whose values the caller must have written or read. */
    public void saveSnapshot(String stream, long sequence, Bytes bytes, long nowMillis, Consumer<OfSnapshot> callback) {
        checkRecord("snapshot", stream, sequence, bytes, MAX_SNAPSHOT_BYTES);
        start(new SnapshotOperation(state, stream, new Snapshot(sequence, bytes), nowMillis, callback), nowMillis);
    }

    /** Proposes a successor to {@link #voters}. It needs a majority of those and a majority of {@code next}. */
    public void replaceVoters(List<NodeId> next, long nowMillis, Consumer<OfReplace> callback) {
        start(new ReplaceOperation(state, next, nowMillis, callback), nowMillis);
    }

    /** Ends as soon as all the newest voters are open; a mere majority is reported at the deadline. */
    public void confirmVoters(long nowMillis, Consumer<OfConfirm> callback) {
        start(new ConfirmOperation(state, nowMillis, callback), nowMillis);
    }

    public void receive(NodeId from, ToClient message, long nowMillis) {
        if (message instanceof NewerVoters newer) {
            state.learn(newer.lineage(), nowMillis);
            return;
        }
        Operation<?> operation = state.awaiting.get(message.ticket());
        if (operation != null) {
            operation.receive(from, message, nowMillis);
        }
    }

    public boolean needsTicks() {
        return !state.operations.isEmpty();
    }

    /** Drives resends, backoff and deadlines. Every 50 ms or so is often enough. */
    public void tick(long nowMillis) {
        List.copyOf(state.operations).forEach(operation -> operation.tick(nowMillis));
    }

    private <R extends JournalResult> void start(Operation<R> operation, long nowMillis) {
        if (state.operations.size() >= MAX_OPERATIONS) {
            Unavailable busy = new Unavailable(MAX_OPERATIONS + " journal operations are in progress already");
            operation.finish(operation.unavailable(busy));
        } else {
            state.operations.add(operation);
            operation.begin(nowMillis);
        }
    }

    private static void checkRecord(String kind, String stream, long sequence, Bytes bytes, int maxBytes) {
        checkStream(stream);
        if (sequence < 1 || sequence >= StreamPage.END) {
            throw new InvalidInputException(
                    "journal sequence numbers run from 1 to " + (StreamPage.END - 1) + ", not " + sequence);
        }
        if (bytes.size() > maxBytes) {
            throw new InvalidInputException(
                    "a journal " + kind + " of " + bytes.size() + " bytes is over the limit of " + maxBytes);
        }
    }

    private static void checkStream(String stream) {
        Bytes name = Bytes.utf8(stream);
        if (stream.isEmpty()
                || name.size() > MAX_STREAM_NAME_BYTES
                || !name.asUtf8().equals(stream)) {
            throw new InvalidInputException(
                    "a journal stream's name must be 1 to " + MAX_STREAM_NAME_BYTES + " bytes of valid Unicode");
        }
    }
}
