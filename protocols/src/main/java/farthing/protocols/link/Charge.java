package farthing.protocols.link;

import farthing.protocols.node.Message;
import farthing.protocols.popularity.PopularityMessage;
import farthing.protocols.register.Purpose;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;

/** The line of the bill that a message goes on. */
public record Charge(long bucket, Purpose purpose) {
    /** Pings, the journal and all else that belongs to no bucket. No bucket has this id. */
    public static final Charge CLUSTER = new Charge(0, Purpose.UPKEEP);

    public static Charge of(Message message) {
        if (message instanceof Request request) {
            return new Charge(request.store().group().bucket(), request.purpose());
        }
        if (message instanceof PopularityMessage sync) {
            return new Charge(sync.bucket(), Purpose.POPULARITY);
        }
        return message instanceof Reply reply ? new Charge(reply.group().bucket(), reply.purpose()) : CLUSTER;
    }
}
