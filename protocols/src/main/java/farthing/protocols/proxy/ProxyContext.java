package farthing.protocols.proxy;

import farthing.protocols.layout.Routing;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.register.Command;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;

/** What the operations of one proxy share: its identity, its views, the time, and the rounds that await replies. */
final class ProxyContext {
    /** Request ids hold the boot above these bits, so that a reply to an earlier boot matches nothing. */
    private static final int SEQUENCE_BITS = 42;

    final NodeId self;
    final String site;
    final Peers peers;
    final ProxyLimits limits;
    final Lateness lateness = new Lateness();
    final Views views = new Views();
    final Set<Operation<?>> operations = new LinkedHashSet<>();
    final Map<Long, Round> rounds = new HashMap<>();
    long now;
    long writeBytes;
    LongSupplier wallClock = () -> now;
    Proxy.Displacing displacing = (group, key, upload) -> {};

    private final long boot;
    private final Proxy.Effects effects;
    private long requests;
    private long writes;

    ProxyContext(NodeId self, String site, long boot, Peers peers, ProxyLimits limits, Proxy.Effects effects) {
        this.self = self;
        this.site = site;
        this.boot = boot;
        this.peers = peers;
        this.limits = limits;
        this.effects = effects;
    }

    long newDeadline() {
        return now + limits.deadline().toMillis();
    }

    /** Always even, which leaves room for {@link Round#REPEAT}. */
    long newRequestId() {
        return (boot << SEQUENCE_BITS) + 2 * ++requests;
    }

    /** Each write gets a writer id of its own, or two writes through this proxy could share a tag. */
    Tag newTag(long counter) {
        return new Tag(counter, self, boot, ++writes);
    }

    Preferences preferences(GroupId group) {
        Routing routing = views.routing(group);
        return new Preferences(peers, routing, routing.from(site));
    }

    void send(long id, Operation<?> operation, View view, Placement placement, int replica, Command command) {
        GroupId group = operation.group;
        NodeId node = placement.nodes().get(replica);
        View unlessKnown = views.isConfirmed(group, view.epoch(), node) ? null : view;
        effects.send(
                node,
                new Request(
                        id,
                        new StoreId(group, placement.store()),
                        view.epoch(),
                        unlessKnown,
                        command,
                        operation.purpose()));
    }
}
