package farthing.protocols.simulation;

import farthing.protocols.node.NodeId;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Marks;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.simulation.Asked.Cause;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;

/** Rewrites messages so that correct state machines behave as if a rule had been left out. */
final class Sabotage {
    private final Variant variant;
    private final Audit audit;
    private final IdentityHashMap<Asked, Map<NodeId, Tag>> reported = new IdentityHashMap<>();

    Sabotage(Variant variant, Audit audit) {
        this.variant = variant;
        this.audit = audit;
    }

    /** Takes the operation's own part out of each tag. */
    Request tamper(Request request) {
        if (variant != Variant.SHARED_WRITER_ID) {
            return request;
        }
        Command command = request.command();
        if (command instanceof Command.Store store) {
            command = new Command.Store(store.key(), shared(store.version()), store.payload());
        } else if (command instanceof Command.Prewrite prewrite) {
            command = new Command.Prewrite(prewrite.key(), shared(prewrite.version()), prewrite.payload());
        } else if (command instanceof Command.Finalize finalize) {
            command = new Command.Finalize(finalize.key(), shared(finalize.version()));
        } else if (command instanceof Command.Settle settle) {
            command = new Command.Settle(settle.key(), shared(settle.tag()), settle.marks());
        }
        return new Request(request.id(), request.store(), request.epoch(), request.view(), command);
    }

    /** Marks a tag as held by everyone in the reply that completes a unanimous read quorum. */
    Reply tamper(Asked asked, NodeId from, Reply reply) {
        if (variant != Variant.AGREEMENT_SETTLES
                || asked.cause() != Cause.READ
                || !(asked.request().command() instanceof Command.Query query)
                || !(reply.answer() instanceof Answer.Held held)
                || !(audit.view(reply.group(), asked.request().epoch()) instanceof View.Stable view)) {
            return reply;
        }
        Map<NodeId, Tag> tags = reported.computeIfAbsent(asked, round -> new HashMap<>());
        tags.putIfAbsent(from, held.version().tag());
        Placement placement = view.placement();
        if (tags.size() < placement.layoutFor(query.key()).queryQuorum()
                || Set.copyOf(tags.values()).size() > 1) {
            return reply;
        }
        Marks marks = new Marks(Replicas.firstOf(placement.size()), held.marks().missing());
        return new Reply(
                reply.id(), reply.group(), new Answer.Held(held.version(), marks, held.hasPayload(), held.payload()));
    }

    private static Version shared(Version version) {
        return new Version(shared(version.tag()), version.info());
    }

    private static Tag shared(Tag tag) {
        return new Tag(tag.counter(), tag.node(), tag.boot(), 0);
    }
}
