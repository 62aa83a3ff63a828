package farthing.actors.provision;

import farthing.protocols.node.Address;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Makes and ends cache-only nodes. No method blocks. */
public interface Provisioner {
    /** How long a node may take to join. */
    Duration patience();

    /** The stage fails if the launch is known to have. Success shows only when the node joins. */
    CompletionStage<?> launch(NodeId node, List<Address> seeds);

    /** May be asked for a node that never started, or that another node launched. */
    void stop(NodeId node);

    /** Completes when the stops under way have ended. */
    CompletionStage<?> idle();
}
