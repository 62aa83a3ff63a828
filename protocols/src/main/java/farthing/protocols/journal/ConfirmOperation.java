package farthing.protocols.journal;

import farthing.protocols.journal.JournalMessage.ConfirmOpen;
import farthing.protocols.journal.JournalResult.AllOpen;
import farthing.protocols.journal.JournalResult.MajorityOpen;
import farthing.protocols.journal.JournalResult.OfConfirm;
import farthing.protocols.journal.JournalResult.Unavailable;
import farthing.protocols.journal.Operation.ReplyHandler;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.function.Consumer;

/** Waits for the newest voters to open. Asking also starts any that had not heard of their job. */
final class ConfirmOperation extends Operation<OfConfirm> {
    ConfirmOperation(ClientState client, long nowMillis, Consumer<OfConfirm> callback) {
        super(client, nowMillis, callback);
    }

    @Override
    void begin(long nowMillis) {
        ReplyHandler handler = (reply, replyMillis) -> {
            if (silentNodes().isEmpty()) {
                finish(new AllOpen(client.voters()));
            }
        };
        askVoters(ticket -> new ConfirmOpen(ticket, client.lineage()), handler, nowMillis);
    }

    @Override
    OfConfirm unavailable(Unavailable unavailable) {
        Voters voters = client.voters();
        List<NodeId> missing = silentNodes();
        // Nobody is silent if nobody was asked.
        return !missing.isEmpty() && voters.nodes().size() - missing.size() >= voters.majority()
                ? new MajorityOpen(voters, missing)
                : unavailable;
    }
}
